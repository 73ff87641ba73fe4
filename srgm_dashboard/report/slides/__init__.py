"""PowerPoint slides: the file, the place of each part on a slide, and native charts."""
