# Include from .gitlab-ci.yml, and set two CI/CD variables:
#   TREBLE_LINT_REPOSITORY  the git URL of treble-lint
#   SEPOLICY_BRANCH         the branch of system/sepolicy that the tree builds against
treble-lint:
  image: debian:stable
  parallel:
    matrix:
      - CONFIG: [.treble-lint.yaml]  # one for each device
  variables:
    ANDROID_BUILD_TOP: /tmp/top
  before_script:
    - apt-get update -qq && apt-get install -qq git ca-certificates
    - git clone --depth 1 "$TREBLE_LINT_REPOSITORY" /tmp/treble-lint
    - /tmp/treble-lint/ci/install-packages build
    - cmake -S /tmp/treble-lint -B /tmp/build
    - cmake --build /tmp/build --parallel "$(nproc)"
    - cmake --install /tmp/build
    - >-
      git clone --depth 1 --branch "$SEPOLICY_BRANCH"
      https://android.googlesource.com/platform/system/sepolicy "$ANDROID_BUILD_TOP/system/sepolicy"
  script:
    - treble-lint check --config "$CONFIG" --fail-on never --format gitlab --output code-quality.json
    - treble-lint check --config "$CONFIG"
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
