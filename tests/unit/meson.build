foreach name : ['controls', 'maths', 'memory', 'resting', 'rings', 'valves']
  program = executable('test-' + name, name + '.c', dependencies: [test_dep, asset_dep, sndfile_dep])
  test(name, program, suite: 'unit', depends: bundle, kwargs: cmocka_test)
endforeach
