site_name: lpslab
strict: true
use_directory_urls: false # so that the site can be read straight from the disk
hooks: [docs/site.py]
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
markdown_extensions:
  - toc: { permalink: false }
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            heading_level: 3
            inherited_members: true
            members_order: source
            merge_init_into_class: false
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
nav:
  - lpslab: README.md
  - Using it:
      - The editor: docs/editor.md
      - The slab file: docs/slab-file.md
      - Examples: meshes/README.md
      - Conventions: docs/conventions.md
      - Commands and Python: docs/commands.md
      - Vehicles: docs/vehicles.md
      - Slabs on the ground: docs/soil.md
      - The verdict and the checks: docs/checks.md
      - The slab in service: docs/service.md
      - Design: docs/design.md
      - Drawings and models: docs/drawings.md
      - Pictures, the report and data: docs/pictures.md
      - Hand methods: docs/hand-methods.md
  - Reference:
      - Results and files: docs/results.md
      - API: docs/api.md
      - Glossary: docs/glossary.md
  - How far to trust it:
      - Theory: docs/theory.md
      - Limits: docs/limits.md
      - Performance: docs/performance.md
      - Validation: validation/README.md
      - Validation report: validation/report.md
  - Contributing: docs/contributing.md
