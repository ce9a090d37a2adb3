studio = declare_dependency(
  link_with: static_library('studio', 'studio.c', 'studio-dng.c', dependencies: core),
  dependencies: core, include_directories: '.')

shoot_bracket = executable('shoot-bracket', 'shoot-bracket.c', dependencies: studio)
write_reference = executable('write-reference', 'write-reference.c', dependencies: core)
