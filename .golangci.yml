version: "2"

run:
  build-tags: [e2e]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - makezero
    - misspell
    - modernize
    - nolintlint
    - reassign
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        # Each of the lower layers lists all that it may import of this module.
        syntax:
          list-mode: lax
          files: ["${config-path}/syntax/**", "!$test"]
          deny: &other-layers
            - { pkg: github.com/heitml-tools/heitml, desc: "it goes against the layers of docs/architecture.md" }
        helpers:
          list-mode: lax
          files: ["${config-path}/internal/graph/**", "${config-path}/internal/lazy/**", "${config-path}/internal/parallel/**", "${config-path}/internal/source/**", "${config-path}/internal/spelling/**", "!$test"]
          allow:
            - github.com/heitml-tools/heitml/internal/lazy
            - github.com/heitml-tools/heitml/syntax
          deny: *other-layers
        language:
          list-mode: lax
          files: ["${config-path}/internal/lang/**", "${config-path}/analysis/**", "!$test"]
          allow:
            - github.com/heitml-tools/heitml/syntax
            - github.com/heitml-tools/heitml/internal/graph
            - github.com/heitml-tools/heitml/internal/lazy
            - github.com/heitml-tools/heitml/internal/parallel
            - github.com/heitml-tools/heitml/internal/source
            - github.com/heitml-tools/heitml/internal/spelling
            - github.com/heitml-tools/heitml/internal/lang
          deny: *other-layers
        interpreter:
          list-mode: lax
          files: ["${config-path}/interp/**", "${config-path}/fmtr/**", "!$test"]
          allow:
            - github.com/heitml-tools/heitml/syntax
            - github.com/heitml-tools/heitml/internal/graph
            - github.com/heitml-tools/heitml/internal/lazy
            - github.com/heitml-tools/heitml/internal/parallel
            - github.com/heitml-tools/heitml/internal/source
            - github.com/heitml-tools/heitml/internal/spelling
            - github.com/heitml-tools/heitml/internal/lang
            - github.com/heitml-tools/heitml/interp
          deny: *other-layers
        project:
          list-mode: lax
          files: ["${config-path}/internal/project/**", "!$test"]
          allow:
            - github.com/heitml-tools/heitml/syntax
            - github.com/heitml-tools/heitml/internal/graph
            - github.com/heitml-tools/heitml/internal/lazy
            - github.com/heitml-tools/heitml/internal/parallel
            - github.com/heitml-tools/heitml/internal/source
            - github.com/heitml-tools/heitml/internal/spelling
            - github.com/heitml-tools/heitml/internal/lang
            - github.com/heitml-tools/heitml/analysis
            - github.com/heitml-tools/heitml/fmtr
            - github.com/heitml-tools/heitml/internal/project
            - github.com/heitml-tools/heitml/internal/host/database
          deny: *other-layers
        # The middle layers may use any lower one.
        below-the-servers:
          list-mode: lax
          files: ["${config-path}/site/**", "${config-path}/internal/host/**", "${config-path}/internal/ide/**", "!$test"]
          deny:
            - { pkg: github.com/heitml-tools/heitml/internal/dap, desc: the servers are built on this package }
            - { pkg: github.com/heitml-tools/heitml/internal/preview, desc: the servers are built on this package }
        # Only the servers and commands need editor features.
        editor:
          list-mode: lax
          files: ["${config-path}/site/**", "${config-path}/internal/host/**", "!$test"]
          deny:
            - { pkg: github.com/heitml-tools/heitml/internal/ide, desc: running a site needs no editor }
        # Features are computed in byte offsets, for any caller.
        protocol:
          list-mode: lax
          files: ["$all", "!${config-path}/lsp/**", "!${config-path}/cmd/heitml-ls/**", "!${config-path}/internal/testing/**", "!$test"]
          deny:
            - { pkg: github.com/heitml-tools/heitml/lsp, desc: only lsp knows the protocol }
            - { pkg: go.lsp.dev/jsonrpc2, desc: only lsp knows the protocol }
            - { pkg: go.lsp.dev/protocol, desc: only lsp knows the protocol }
        # heitmlfmt stays small and has no way to cause an effect.
        formatter-command:
          list-mode: lax
          files: ["${config-path}/cmd/heitmlfmt/**", "!$test"]
          deny:
            - { pkg: github.com/heitml-tools/heitml/internal/host, desc: heitmlfmt links no database }
            - { pkg: github.com/heitml-tools/heitml/site, desc: heitmlfmt links no database }
        # Nothing that only tests need gets into a binary.
        harnesses:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/testing/**", "!$test"]
          deny:
            - { pkg: github.com/heitml-tools/heitml/internal/testing, desc: only tests import it }
    gocyclo:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,*testing.B,testing.TB" }]
        - name: error-naming
        - name: error-return
        - name: error-strings
        - name: exported
          arguments: [disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
    rules:
      # Only the public packages owe a comment on every exported name.
      - path: (^|/)internal/
        linters: [revive]
        text: "^exported: exported (method|const)"

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/heitml-tools/heitml]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
