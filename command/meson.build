command = executable('latitude-batch', 'main.c', 'complete.c', 'gimp-host.c', 'report.c', 'terminal.c',
  dependencies: [core, dependency('json-glib-1.0', include_type: 'system')], install: true)
install_man('latitude-batch.1')
install_data('completion.bash', rename: 'latitude-batch',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
