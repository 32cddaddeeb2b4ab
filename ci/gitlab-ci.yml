# One job checks all the products and variants that .treble-lint.yaml lists.
# Include from .gitlab-ci.yml, and set these CI/CD variables:
#   TREBLE_LINT_REPOSITORY  the git URL of treble-lint
#   DEVICE_PATH             where this repository belongs in a checkout, such as device/acme/kite
#   SEPOLICY_BRANCH         the branch of AOSP's system/sepolicy that the device builds against
#   REPOSITORIES            other repositories with its makefiles or policy, one a line: PATH URL BRANCH
treble-lint:
  image: debian:stable
  variables:
    ANDROID_BUILD_TOP: /tmp/top
  before_script:
    - apt-get update -qq && apt-get install -qq git ca-certificates
    - git clone --depth 1 "$TREBLE_LINT_REPOSITORY" /tmp/treble-lint
    - /tmp/treble-lint/ci/install-packages build
    - cmake -S /tmp/treble-lint -B /tmp/build
    - cmake --build /tmp/build --parallel "$(nproc)"
    - cmake --install /tmp/build
    - /tmp/treble-lint/ci/fetch-checkout
  script:
    - treble-lint check --all --fail-on never --format gitlab --output code-quality.json
    - treble-lint check --all
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
