<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio version="1">
  <preamble>\newcommand{\guild}{Lock Guild}</preamble>
  <book id="ecluses" language="french">
    <author inverted="yes">
      <name><personname><first>Odile</first><last>Marin</last></personname></name>
      <name language="english"><personname><first>Ivor</first><last>Quill</last></personname></name>
    </author>
    <title>Les écluses <asitis>du</asitis> <asitis>Nord</asitis></title>
    <publisher>Lock Guild</publisher>
    <month><apr/></month>
    <journal>Communications of the ACM</journal>
    <spelling field="langid" tex="fr" check="af75ce5e"/>
    <spelling field="author" tex="Marin, Odile and [Ivor Quill] : english" check="6e1c7e7b"/>
    <spelling field="title" tex="Les \'{e}cluses \odd{du} {Nord}" check="4444c52c"/>
    <spelling field="publisher" tex="\guild" check="a029eef9"/>
    <spelling field="month" tex="4" check="3be77100"/>
    <spelling field="journal" tex="Communications of the ACM" macros="cacm" check="b112b707"/>
  </book>
</mlbiblio>
