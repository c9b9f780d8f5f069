# The manual as a site: `make docs` builds it into build/site.
site_name: LagONN hardware toolkit
site_dir: build/site
use_directory_urls: false
hooks: [docs/scripts/site_hooks.py]
watch: [README.md, CONTRIBUTING.md]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # no fonts from the network
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]
extra_css: [docs/site.css]

markdown_extensions:
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [docs/scripts/site_hooks.py:PublicDocstrings]
            preload_modules: [golden_model, sim]
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
              warn_missing_types: false
              warn_unknown_params: false
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

nav:
  - Overview: README.md
  - Contents: docs/README.md
  - Tutorials:
      - docs/tutorials/generate-verilog.md
      - docs/tutorials/cocotb-regression.md
      - docs/tutorials/digital-against-float.md
      - docs/tutorials/waves.md
      - docs/tutorials/sudoku.md
      - docs/tutorials/change-the-rule.md
  - Guides:
      - docs/guides/verification.md
      - docs/guides/sweeps.md
      - docs/guides/boards.md
      - docs/guides/own-board.md
      - docs/guides/litex.md
      - docs/guides/zynq.md
      - docs/guides/solve.md
      - docs/guides/simplifying.md
      - docs/guides/max-sat.md
      - docs/guides/parity.md
      - docs/guides/ising.md
      - docs/guides/constraints.md
      - docs/guides/tuning.md
      - docs/guides/upgrading.md
  - Reference:
      - docs/reference/architecture.md
      - docs/reference/waves.md
      - docs/reference/adaptive-gain.md
      - docs/reference/locked.md
      - docs/reference/locked-cores.md
      - docs/reference/registers.md
      - docs/reference/drivers.md
      - docs/reference/verilog.md
      - docs/reference/serial.md
      - docs/reference/models.md
      - docs/reference/tts.md
      - docs/reference/commands.md
      - docs/reference/settings.md
      - docs/reference/configuration.md
      - docs/reference/inputs.md
      - docs/reference/formats.md
      - docs/reference/api.md
  - Results:
      - docs/results/performance.md
      - docs/results/verification-results.md
      - docs/results/precision.md
      - docs/results/paper.md
      - docs/results/solver-results.md
  - docs/glossary.md
  - CONTRIBUTING.md
