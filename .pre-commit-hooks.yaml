# pre-commit cannot build C, so the hooks call the installed treble-lint.
- &hook
  id: treble-lint
  name: treble-lint
  description: Refuses a commit that breaks Android's Treble rules on system properties.
  entry: treble-lint check --staged
  language: system
  pass_filenames: false
  files: '(\.te|\.cil|\.prop|\.rc|_contexts|_macros|attributes|\.treble-lint\.yaml)$'
  # `files` never matches a deleted file. treble-lint returns at once if no policy file changed.
  always_run: true
- <<: *hook
  id: treble-lint-neverallow
  name: treble-lint neverallow
  description: Refuses a commit that breaks any neverallow.
  entry: treble-lint neverallow --staged
- <<: *hook
  id: treble-lint-tree
  name: treble-lint, whole tree
  description: Checks the working tree, whatever is staged.
  entry: treble-lint check
  stages: [manual]
