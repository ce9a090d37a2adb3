install_data('latitude-batch', install_dir: get_option('bindir'), install_mode: 'rwxr-xr-x')
install_man('latitude-batch.1')
