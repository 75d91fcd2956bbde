support_lib = static_library('support', 'check.c', dependencies: test_dep)
test_dep = declare_dependency(link_with: support_lib, dependencies: test_dep)
