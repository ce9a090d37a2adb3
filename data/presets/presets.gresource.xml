<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/latitude">
    <file>flare/Backlit.preset</file>
    <file>flare/Gentle.preset</file>
    <file>highlights/Strong.preset</file>
    <file>highlights/Subtle.preset</file>
    <file>merge/Crowd.preset</file>
    <file>merge/Light trails.preset</file>
    <file>merge/Panorama.preset</file>
    <file>merge/Smooth water.preset</file>
    <file>merge/Tripod.preset</file>
    <file>tone/Backlit portrait.preset</file>
    <file>tone/Blue hour.preset</file>
    <file>tone/Dramatic.preset</file>
    <file>tone/Film.preset</file>
    <file>tone/Golden hour.preset</file>
    <file>tone/Interior.preset</file>
    <file>tone/Landscape.preset</file>
    <file>tone/Matte.preset</file>
    <file>tone/Monochrome hard.preset</file>
    <file>tone/Monochrome.preset</file>
    <file>tone/Night.preset</file>
    <file>tone/Soft.preset</file>
    <file>tone/Vivid.preset</file>
  </gresource>
</gresources>
