install_man('twinstomp.1')
install_data(
  'twinstomp.bash',
  rename: 'twinstomp',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
