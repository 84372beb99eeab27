name: bantam
description: Fails a change that breaks an Agda module, or makes a definition much costlier for Agda to check.

inputs:
  path:
    description: The folder or file to check.
    default: .
  base:
    description: The revision to compare with. By default, what a pull request is merged into, or what a push replaces.
    default: ""
  options:
    description: Options for `bantam compare`, such as `--library-file libraries`.
    default: ""
  check-flags:
    description: Flags for `bantam check`, such as `--safe`.
    default: ""
  history:
    description: Whether to keep a history of the runs in the cache, and upload a page of it as an artifact.
    default: "true"
  name:
    description: The name of that artifact and cache. Each use in one workflow needs its own.
    default: bantam-history

outputs:
  status:
    description: 0 without a regression, 1 with one, and 2 if nothing could be compared.
    value: ${{ steps.compare.outputs.status }}
  page:
    description: The path of the history page, if there is one.
    value: ${{ steps.compare.outputs.page }}

runs:
  using: composite
  steps:
    - id: source
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action" key'
    - uses: actions/cache/restore@v4
      id: program
      with:
        path: ${{ runner.temp }}/bantam
        key: bantam-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.key }}
    - if: steps.program.outputs.cache-hit != 'true'
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action" install'
    - if: steps.program.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/bantam
        key: ${{ steps.program.outputs.cache-primary-key }}
    - if: inputs.history == 'true'
      uses: actions/cache/restore@v4
      id: history
      with:
        path: ${{ runner.temp }}/${{ inputs.name }}.jsonl
        key: ${{ inputs.name }}-run-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: ${{ inputs.name }}-run-
    - id: compare
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action" compare'
      env:
        INPUT_PATH: ${{ inputs.path }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_CHECK_FLAGS: ${{ inputs.check-flags }}
        INPUT_HISTORY: ${{ inputs.history }}
        INPUT_NAME: ${{ inputs.name }}
        PULL_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        EVENT_BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
    - if: ${{ !cancelled() && steps.compare.outputs.page }}
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/${{ inputs.name }}.jsonl
        key: ${{ steps.history.outputs.cache-primary-key }}
    - if: ${{ !cancelled() && steps.compare.outputs.page }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.name }}
        path: ${{ steps.compare.outputs.page }}
        overwrite: true
