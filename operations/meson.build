operations = shared_module('latitude', 'latitude.c',
  name_prefix: '', dependencies: core, gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,-z,nodelete',
  install: true, install_dir: operation_dir)
