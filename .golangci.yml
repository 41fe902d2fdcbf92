version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, unparam, copyloopvar, nolintlint]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
