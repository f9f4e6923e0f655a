"""The editor in the browser: a small local server, and the page that it serves.

- `server`, `guard` and `routes` listen, keep others out, and answer the page.
- `file_on_disk` reads and saves. `parts` gives the plan of a text.
- `changes` carries out an edit on the text, with `reshaping` and `grids`.
- `analyst` runs the public API in a process of its own, which `analysts` starts and stops.
  `layers` and `imports` make the rest of what the page shows.
"""
