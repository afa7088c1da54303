site_name: eosgen
site_dir: build/site
strict: true
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 2
validation:
  anchors: warn
  omitted_files: warn
extra_css: [style.css]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.venv/package]
          options:
            extensions: [scripts/property_docs.py]
            show_source: false
            show_bases: false
            show_labels: false
            show_if_no_docstring: true
            show_root_heading: true
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            docstring_section_style: list
            filters: ["!^_", "!^(count|index)$"]
nav:
  - index.md
  - tutorial.md
  - Calculating:
      - properties.md
      - mixtures.md
      - plots.md
      - command.md
  - Your own models:
      - declaring.md
      - transforms.md
      - verification.md
      - embedding.md
      - optimizers.md
  - Data:
      - fitting.md
      - data-files.md
      - parameter-files.md
  - Bundled models:
      - models/README.md
      - models/multiparameter.md
      - models/pcsaft.md
      - models/pcp-saft.md
      - models/saft-vr-mie.md
      - models/cpa.md
      - models/peng-robinson.md
      - models/srk.md
      - models/saft-vrx.md
      - models/hrx-saft.md
      - models/qlf-cluster.md
      - models/ssaft.md
      - models/eoscf-rg.md
  - The project:
      - performance.md
      - architecture.md
  - Reference:
      - reference/python.md
      - reference/command.md
