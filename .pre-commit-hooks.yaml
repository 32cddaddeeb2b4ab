# pre-commit cannot build C, so the hooks call the installed treble-lint.
- &hook
  id: treble-lint
  name: treble-lint
  description: Refuses a commit that Android's policy build, its boot or its tests would refuse.
  # Checks the range that pre-commit names, which for a first push has no start. Else it checks what
  # is being committed; or, when run by hand with nothing staged, the working tree.
  entry: >-
    sh -c 'from=$PRE_COMMIT_FROM_REF to=${PRE_COMMIT_TO_REF:-$PRE_COMMIT_LOCAL_BRANCH} change=;
    if [ -n "$to" ]; then change=--commit=${from:-$(printf %040d 0)}..$to;
    elif [ -n "$GIT_INDEX_FILE" ] || ! git diff --cached --quiet; then change=--staged; fi;
    exec treble-lint "$0" $change "$@"' check --all
  language: system
  pass_filenames: false
  # treble-lint knows which files matter, and is silent on a change that touches none.
  always_run: true
  verbose: true
  # The older names of the stages, which every version of pre-commit knows.
  stages: [commit, merge-commit]
- <<: *hook
  id: treble-lint-neverallow
  name: treble-lint neverallow
  description: Refuses a commit that breaks any neverallow.
  entry: >-
    sh -c 'from=$PRE_COMMIT_FROM_REF to=${PRE_COMMIT_TO_REF:-$PRE_COMMIT_LOCAL_BRANCH} change=;
    if [ -n "$to" ]; then change=--commit=${from:-$(printf %040d 0)}..$to;
    elif [ -n "$GIT_INDEX_FILE" ] || ! git diff --cached --quiet; then change=--staged; fi;
    exec treble-lint "$0" $change "$@"' neverallow
- <<: *hook
  id: treble-lint-push
  name: treble-lint, pushed commits
  description: Refuses a push that Android's policy build, its boot or its tests would refuse.
  stages: [push]
- <<: *hook
  id: treble-lint-tree
  name: treble-lint, whole tree
  description: Checks the working tree, whatever is staged.
  entry: treble-lint check --all
  stages: [manual]
