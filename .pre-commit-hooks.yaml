# pre-commit cannot build C, so the hooks call the installed treble-lint.
#
# Versions before 3.2 refuse the new names of the stages, and version 4 warns of the old ones. So the
# hooks name none, and tell the stage from pre-commit's variables. They check the range that it names,
# which for a first push has no start. Else they check what is being committed; or, when run by hand
# with nothing staged, the working tree.
- &hook
  id: treble-lint
  name: treble-lint
  description: Refuses a commit or a push that Android's policy build, its boot or its tests would refuse.
  entry: >-
    sh -c 'from=$PRE_COMMIT_FROM_REF to=${PRE_COMMIT_TO_REF:-$PRE_COMMIT_LOCAL_BRANCH} change=;
    [ -z "$PRE_COMMIT_CHECKOUT_TYPE$PRE_COMMIT_IS_SQUASH_MERGE" ] || exit 0;
    [ -z "$PRE_COMMIT_REWRITE_COMMAND$PRE_COMMIT_PRE_REBASE_UPSTREAM" ] || exit 0;
    if [ -n "$to" ]; then change=--commit=${from:-$(printf %040d 0)}..$to;
    elif [ -n "$GIT_INDEX_FILE" ] || ! git diff --cached --quiet; then change=--staged; fi;
    exec treble-lint "$0" $change "$@"' check --all
  language: system
  pass_filenames: false
  # treble-lint knows which files matter, and is silent on a change that touches none.
  always_run: true
  verbose: true
- <<: *hook
  id: treble-lint-neverallow
  name: treble-lint neverallow
  description: Refuses a commit or a push that breaks any neverallow.
  entry: >-
    sh -c 'from=$PRE_COMMIT_FROM_REF to=${PRE_COMMIT_TO_REF:-$PRE_COMMIT_LOCAL_BRANCH} change=;
    [ -z "$PRE_COMMIT_CHECKOUT_TYPE$PRE_COMMIT_IS_SQUASH_MERGE" ] || exit 0;
    [ -z "$PRE_COMMIT_REWRITE_COMMAND$PRE_COMMIT_PRE_REBASE_UPSTREAM" ] || exit 0;
    if [ -n "$to" ]; then change=--commit=${from:-$(printf %040d 0)}..$to;
    elif [ -n "$GIT_INDEX_FILE" ] || ! git diff --cached --quiet; then change=--staged; fi;
    exec treble-lint "$0" $change "$@"' neverallow
- <<: *hook
  id: treble-lint-push
  name: treble-lint, only for a push
  description: Refuses a push that Android's policy build, its boot or its tests would refuse.
  entry: >-
    sh -c 'from=$PRE_COMMIT_FROM_REF to=${PRE_COMMIT_TO_REF:-$PRE_COMMIT_LOCAL_BRANCH};
    [ -n "$to" ] && [ -z "$PRE_COMMIT_CHECKOUT_TYPE" ] || exit 0;
    exec treble-lint "$0" "--commit=${from:-$(printf %040d 0)}..$to" "$@"' check --all
- <<: *hook
  id: treble-lint-tree
  name: treble-lint, whole tree
  description: Checks the working tree, whatever is staged.
  entry: treble-lint check --all
  stages: [manual]
