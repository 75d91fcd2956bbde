test(
  'commands',
  executable('test-commands', 'commands.c', c_args: layout_args, dependencies: shell_dep),
  depends: [bundle, demo, twinstomp],
  suite: 'readme',
  kwargs: cmocka_test,
)
