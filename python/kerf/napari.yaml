name: kerf-cut
display_name: Kerf
categories: [Annotation, Segmentation]
contributions:
  commands:
    - id: kerf-cut.panel
      title: Cut objects
      python_name: kerf.napari:Panel
  widgets:
    - command: kerf-cut.panel
      display_name: Cut objects
