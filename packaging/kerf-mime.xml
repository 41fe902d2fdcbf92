<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kerf">
    <comment>Kerf project</comment>
    <sub-class-of type="application/json"/>
    <icon name="io.github.kerf_cut.Kerf"/>
    <glob pattern="*.kerf"/>
  </mime-type>
</mime-info>
