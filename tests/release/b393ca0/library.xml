<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio version="1">
  <xdata id="quay">
    <publisher>Quay Press</publisher>
    <location>Leeds</location>
  </xdata>
  <book id="zhou2015" language="chinese">
    <author>
      <name><personname><last>周海燕</last></personname></name>
    </author>
    <author_transliteration inverted="yes">
      <name><personname><first>Haiyan</first><last>Zhou</last></personname></name>
    </author_transliteration>
    <title>运河与水闸</title>
    <title_transliteration_zh-latn>Yunhe yu shuizha</title_transliteration_zh-latn>
    <title_translation_en>Canals and locks</title_translation_en>
    <publisher>水利出版社</publisher>
    <location>南京</location>
    <date>2015</date>
    <spelling field="langid" tex="chinese" check="fb982714"/>
  </book>
  <article id="ruchev1998" language="russian">
    <author inverted="yes">
      <name><personname><first>Юрий Петрович</first><last>Ручьёв</last></personname></name>
    </author>
    <title>Цепные плотины</title>
    <journaltitle>Речное дело</journaltitle>
    <volume>7</volume>
    <pages><firstpage>11</firstpage><lastpage>19</lastpage></pages>
    <date>1998-04</date>
    <spelling field="langid" tex="russian" check="eb66f175"/>
  </article>
  <book id="kawada2009" language="japanese">
    <author inverted="yes">
      <name><personname><first>澄子</first><last>川田</last></personname></name>
    </author>
    <yomi>かわだ, すみこ</yomi>
    <title>堰の話</title>
    <publisher>渡し舎</publisher>
    <year>2009</year>
    <spelling field="langid" tex="japanese" check="0a97416e"/>
  </book>
  <book id="weir2001" language="british">
    <author inverted="yes">
      <name><personname><first>Ada</first><last>Weir</last></personname></name>
      <name><personname><first>Idris</first><last>Noor</last></personname></name>
    </author>
    <field name="author+an">2=highlight</field>
    <title>Locks</title>
    <xdata>quay</xdata>
    <date>2001</date>
    <annotation>The first survey.</annotation>
    <spelling field="langid" tex="british" check="b7ad3f7f"/>
  </book>
  <book id="weir2011" language="british">
    <author inverted="yes">
      <name><personname><first>Ada</first><last>Weir</last></personname></name>
    </author>
    <title>Locks Again</title>
    <xdata>quay</xdata>
    <date>2011</date>
    <related>weir2001</related>
    <relatedtype>reprintof</relatedtype>
    <spelling field="langid" tex="british" check="b7ad3f7f"/>
  </book>
  <set id="surveys">
    <entryset>north, south</entryset>
  </set>
  <report id="north">
    <author>
      <name><othername>Board of Pilots</othername></name>
    </author>
    <title>The Northern Reaches</title>
    <institution>Harbour Office</institution>
    <date>1990</date>
  </report>
  <report id="south">
    <author>
      <name><othername>Board of Pilots</othername></name>
    </author>
    <title>The Southern Reaches</title>
    <institution>Harbour Office</institution>
    <date>1991</date>
  </report>
  <book id="furt1987">
    <author inverted="yes">
      <name><personname><first>Jonas</first><last>Furt</last></personname></name>
    </author>
    <title>Über die Schleusen und Wehre der unteren Havel</title>
    <publisher>Kai</publisher>
    <year>1987</year>
  </book>
</mlbiblio>
