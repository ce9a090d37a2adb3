ui_library = static_library('latitude-ui',
  'batch-dialog.c', 'controls.c', 'dialog.c', 'filter-dialog.c', 'frame-list.c', 'gallery.c',
  'merge-dialog.c', 'outcome.c', 'plot.c', 'preset-bar.c', 'preview.c', 'screen.c', 'window.c',
  'worker.c',
  dependencies: [core, gimp])

ui = declare_dependency(link_with: ui_library, dependencies: gimp, include_directories: '.')
