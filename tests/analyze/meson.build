foreach name : ['command', 'figures']
  test(
    'analyze-' + name,
    executable('analyze-' + name, name + '.c', dependencies: [shell_dep, analyze_dep, xml_dep]),
    depends: twinstomp,
    suite: 'analyze',
    kwargs: cmocka_test,
  )
endforeach
