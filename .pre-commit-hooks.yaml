# pre-commit's "header" type misses some extensions, so these use a pattern. Sources are passed too,
# since a few rules report on them. One serial call reads the project once instead of once per core.
# --tracked keeps a file that is no part of the commit, such as a stray copy, from failing it.
- id: guardlint
  name: guardlint
  description: Check include guards against the whole project.
  entry: guardlint --tracked
  language: node
  files: &c-family '(?i)\.(h|hh|hp|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc|inc|def|c|cc|cpp|cxx|c\+\+|cu|m|mm)(\.in)?$'
  require_serial: true

- id: guardlint-fix
  name: guardlint --fix
  description: Check include guards, and apply the safe fixes.
  entry: guardlint --tracked --fix
  language: node
  files: *c-family
  require_serial: true
