# One job checks all the products and variants that .treble-lint.yaml lists.
# Copy to .github/workflows/treble-lint.yml, and set these repository variables:
#   TREBLE_LINT_REPOSITORY  the git URL of treble-lint
#   DEVICE_PATH             where this repository belongs in a checkout, such as device/acme/kite
#   SEPOLICY_BRANCH         the branch of AOSP's system/sepolicy that the device builds against
#   REPOSITORIES            other repositories with its makefiles or policy, one a line: PATH URL BRANCH
name: treble-lint
"on": [push, pull_request]

permissions:
  actions: read  # the upload needs this in a private repository
  contents: read
  security-events: write

jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2  # diff compares a pull request's merge commit with its first parent
          persist-credentials: false  # a change can have any file of the checkout quoted
      - name: Install treble-lint
        env:
          REPOSITORY: ${{ vars.TREBLE_LINT_REPOSITORY }}
        run: |
          git clone --depth 1 "$REPOSITORY" "$RUNNER_TEMP/treble-lint"
          cd "$RUNNER_TEMP/treble-lint"
          ci/install-packages build
          cmake -B build
          cmake --build build --parallel "$(nproc)"
          sudo cmake --install build
      - name: Fetch the repositories that the device needs
        env:
          ANDROID_BUILD_TOP: ${{ runner.temp }}/top
          DEVICE_PATH: ${{ vars.DEVICE_PATH }}
          SEPOLICY_BRANCH: ${{ vars.SEPOLICY_BRANCH }}
          REPOSITORIES: ${{ vars.REPOSITORIES }}
        run: |
          "$RUNNER_TEMP/treble-lint/ci/fetch-checkout"
          echo "ANDROID_BUILD_TOP=$ANDROID_BUILD_TOP" >> "$GITHUB_ENV"
      - name: Write SARIF
        id: sarif
        run: treble-lint check --all --fail-on never --format sarif --output treble-lint.sarif
      - name: Write the job summary
        if: always() && steps.sarif.outcome != 'skipped'
        run: treble-lint check --all --fail-on never --format markdown >> "$GITHUB_STEP_SUMMARY"
      - name: Add what the pull request grants
        if: github.event_name == 'pull_request'
        continue-on-error: true  # the change may fix a policy that did not compile
        run: treble-lint diff --commit HEAD --format markdown >> "$GITHUB_STEP_SUMMARY"
      - name: Check
        if: always() && steps.sarif.outcome != 'skipped'  # also shows where the policy does not compile
        run: treble-lint check --all --format github
      - name: Upload SARIF, also when the check fails
        if: always() && hashFiles('treble-lint.sarif') != ''
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: treble-lint.sarif
