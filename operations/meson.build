operations = shared_module('latitude', 'latitude.c',
  name_prefix: '', dependencies: core, gnu_symbol_visibility: 'hidden',
  link_args: cc.get_supported_link_arguments('-Wl,-z,nodelete'),
  install: true, install_dir: operation_dir)
