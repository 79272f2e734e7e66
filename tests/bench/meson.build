# tests/bench/run compiles its own. This one is for the compiler's warnings, and for clang-tidy.
executable('bare_model', 'bare_model.c', c_args: strict_warnings, dependencies: dependencies)
