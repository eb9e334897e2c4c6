<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio version="1">
  <incollection id="dams" language="british">
    <booktitle>River works</booktitle>
    <title>Dams of the <emph>Upper</emph> <asitis>Wharfe</asitis></title>
    <pages><firstpage>5</firstpage><lastpage>9</lastpage></pages>
    <publisher>Quay Press</publisher>
    <location>Leeds</location>
    <author>
      <name useprefix="yes"><personname><first>Ivor</first><von>de</von><last>Quill</last></personname></name>
    </author>
    <editor>
      <name><othername>Board of Pilots</othername></name>
    </editor>
    <date>2001-03-04</date>
    <spelling field="langid" tex="en-GB" check="b7ad3f7f"/>
    <spelling field="title" tex="Dams of the \emph{{Upper}} {Wharfe}" check="5fa86248"/>
    <spelling field="author" tex="last =&gt; Quill, first =&gt; Ivor, von =&gt; de, useprefix =&gt; true" check="e540c554"/>
    <spelling field="editor" tex="org =&gt; Board of Pilots" check="8ccfe960"/>
    <csl-item json="{&quot;id&quot;: &quot;dams&quot;, &quot;type&quot;: &quot;chapter&quot;, &quot;title&quot;: &quot;Dams of the &lt;i&gt;Upper&lt;/i&gt; &lt;span class=\&quot;nocase\&quot;&gt;Wharfe&lt;/span&gt;&quot;, &quot;container-title&quot;: &quot;River works&quot;, &quot;author&quot;: [{&quot;family&quot;: &quot;Quill&quot;, &quot;given&quot;: &quot;Ivor&quot;, &quot;non-dropping-particle&quot;: &quot;de&quot;}], &quot;editor&quot;: [{&quot;literal&quot;: &quot;Board of Pilots&quot;}], &quot;issued&quot;: {&quot;date-parts&quot;: [[2001, 3, 4]]}, &quot;page&quot;: &quot;5-9&quot;, &quot;publisher&quot;: &quot;Quay Press&quot;, &quot;publisher-place&quot;: &quot;Leeds&quot;, &quot;language&quot;: &quot;en-GB&quot;}" check="c41f6a48"/>
  </incollection>
</mlbiblio>
