plugin = executable('latitude',
  'batch.c', 'describe.c', 'drawables.c', 'file-handlers.c', 'filters.c', 'main.c',
  'merge-files.c', 'merge-layers.c', 'merge-output.c', 'record.c',
  dependencies: [core, ui],
  install: true, install_dir: plugin_dir / 'latitude')
