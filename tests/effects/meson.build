foreach name : effect_names
  program = executable('test-' + name, name + '.c', dependencies: test_dep)
  test(name, program, suite: 'effects', depends: bundle, kwargs: cmocka_test)
endforeach
