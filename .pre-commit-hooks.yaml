# pre-commit's "header" type misses some extensions, so these use a pattern. Sources are passed too,
# since a few rules report on them. One serial call reads the project once instead of once per core.
- id: guardlint
  name: guardlint
  description: Check include guards against the whole project.
  entry: guardlint
  language: node
  files: &c-family '(?i)\.(h|hh|hp|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc|inc|def|c|cc|cpp|cxx|c\+\+|cu|m|mm)(\.in)?$'
  require_serial: true

- id: guardlint-fix
  name: guardlint --fix
  description: Check include guards, and apply the safe fixes.
  entry: guardlint --fix
  language: node
  files: *c-family
  require_serial: true
