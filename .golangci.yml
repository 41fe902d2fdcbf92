version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, misspell, unconvert, unparam, copyloopvar, nolintlint]
  exclusions:
    presets: [std-error-handling]
  settings:
    depguard:
      # Imports point down the table in docs/developing.md. Each rule lists
      # what one family may not import: the rows above it.
      rules:
        ui:
          files: ["!$test", "${base-path}/ui/**"]
          deny:
            - &cli {pkg: github.com/kerf-cut/kerf/internal/cli}
        cli:
          files: ["!$test", "${base-path}/internal/cli/**", "${base-path}/cmd/kerf-cli/**"]
          deny:
            - &ui {pkg: github.com/kerf-cut/kerf/ui}
            - &fyne {pkg: fyne.io}
        work:
          files: ["!$test", "${base-path}/internal/work/**"]
          deny: [*cli, *ui, *fyne]
        format:
          files: ["!$test", "${base-path}/internal/format/**"]
          deny: [*cli, *ui, *fyne, &work {pkg: github.com/kerf-cut/kerf/internal/work}]
        draw:
          files: ["!$test", "${base-path}/internal/draw/**"]
          deny: [*cli, *ui, *fyne, *work, &format {pkg: github.com/kerf-cut/kerf/internal/format}]
        annotation:
          files: ["!$test", "${base-path}/internal/annotation/**"]
          deny: [*cli, *ui, *fyne, *work, *format, &draw {pkg: github.com/kerf-cut/kerf/internal/draw}]
        segment:
          files: ["!$test", "${base-path}/segment/**", "!${base-path}/segment/internal/doubt/fit/**"]
          deny: [*cli, *ui, *fyne, *work, *format, *draw, &annotation {pkg: github.com/kerf-cut/kerf/internal/annotation}]
        imagegraph:
          files: ["!$test", "${base-path}/imagegraph/**"]
          deny: [*cli, *ui, *fyne, *work, *format, *draw, *annotation, &segment {pkg: github.com/kerf-cut/kerf/segment}]
        solver:
          files: ["!$test", "${base-path}/solver/**"]
          deny: [*cli, *ui, *fyne, *work, *format, *draw, *annotation, *segment, &imagegraph {pkg: github.com/kerf-cut/kerf/imagegraph}]
        model:
          files: ["!$test", "${base-path}/internal/model/**"]
          deny: [*cli, *ui, *fyne, *work, *format, *draw, *annotation, *segment, *imagegraph, &solver {pkg: github.com/kerf-cut/kerf/solver}]
        ground:
          files: ["!$test", "${base-path}/internal/kernel/**", "${base-path}/internal/parallel/**", "${base-path}/internal/files/**", "${base-path}/internal/huge/**", "${base-path}/internal/rle/**"]
          deny: [*cli, *ui, *fyne, *work, *format, *draw, *annotation, *segment, *imagegraph, *solver, {pkg: github.com/kerf-cut/kerf/internal/model}]
formatters:
  enable: [gofmt]
