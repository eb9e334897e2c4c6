<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio version="1">
  <book id="knuth1984" language="english">
    <author inverted="yes">
      <name><personname><first>Donald E.</first><last>Knuth</last></personname></name>
    </author>
    <title>The <logo>TeX</logo>book</title>
    <series>Computers and Typesetting</series>
    <volume>A</volume>
    <publisher>Addison-Wesley</publisher>
    <address>Reading, Massachusetts</address>
    <year>1984</year>
    <spelling field="title" tex="The {\TeX}book" check="1ce35b77"/>
  </book>
  <article id="shannon1948" language="english">
    <author inverted="yes">
      <name><personname><first>Claude E.</first><last>Shannon</last></personname></name>
    </author>
    <title>A Mathematical Theory of Communication</title>
    <journal>Bell System Technical Journal</journal>
    <volume>27</volume>
    <number>3</number>
    <pages><firstpage>379</firstpage><lastpage>423</lastpage></pages>
    <year>1948</year>
    <month><jul/></month>
    <doi>10.1002/j.1538-7305.1948.tb01338.x</doi>
  </article>
  <article id="einstein1905" language="german">
    <author inverted="yes">
      <name><personname><first>Albert</first><last>Einstein</last></personname></name>
    </author>
    <title>Zur Elektrodynamik bewegter Körper</title>
    <journal>Annalen der Physik</journal>
    <volume>17</volume>
    <pages><firstpage>891</firstpage><lastpage>921</lastpage></pages>
    <year>1905</year>
    <month><sep/></month>
    <spelling field="language" tex="ngerman" check="a23440a1"/>
    <spelling field="title" tex="Zur Elektrodynamik bewegter K&quot;orper" check="37e76ce0"/>
  </article>
  <book id="tschichold1987" language="german">
    <author inverted="yes">
      <name><personname><first>Jan</first><last>Tschichold</last></personname></name>
    </author>
    <title>Ausgewählte Aufsätze über Fragen der Gestalt des Buches und der Typographie</title>
    <edition>2</edition>
    <publisher>Birkhäuser</publisher>
    <address>Basel</address>
    <year>1987</year>
    <spelling field="language" tex="ngerman" check="a23440a1"/>
  </book>
  <phdthesis id="curie1903" language="french">
    <author inverted="yes">
      <name><personname><first>Marie</first><last>Curie</last></personname></name>
    </author>
    <title>Recherches sur les substances radioactives</title>
    <school>Faculté des sciences de Paris</school>
    <year>1903</year>
    <month><jun/></month>
  </phdthesis>
  <book id="saussure1916" language="french">
    <author inverted="yes">
      <name><personname><first>Ferdinand</first><von>de</von><last>Saussure</last></personname></name>
    </author>
    <title>Cours de linguistique générale</title>
    <publisher>Payot</publisher>
    <address>Lausanne and Paris</address>
    <year>1916</year>
    <note><group language="english">Published after the author’s death</group><group language="french">Publication posthume</group><group language="german">Postum erschienen</group></note>
    <spelling field="title" tex="Cours de linguistique g\'en\'erale" check="952594cf"/>
    <spelling field="note" tex="[Published after the author's death] ! english [Publication posthume] ! french [Postum erschienen] ! german" check="9c1d1049"/>
  </book>
  <incollection id="borges1944" language="spanish">
    <author inverted="yes">
      <name><personname><first>Jorge Luis</first><last>Borges</last></personname></name>
    </author>
    <title>Pierre Menard, autor del <emph>Quijote</emph></title>
    <booktitle>Ficciones</booktitle>
    <publisher>Sur</publisher>
    <address>Buenos Aires</address>
    <year>1944</year>
  </incollection>
  <book id="eco1980" language="italian">
    <author inverted="yes">
      <name><personname><first>Umberto</first><last>Eco</last></personname></name>
    </author>
    <title>Il nome della rosa</title>
    <publisher>Bompiani</publisher>
    <address><group language="italian" always="yes">Milano</group><group language="english" always="yes">Milan</group><group language="french" always="yes">Milan</group><group language="german" always="yes">Mailand</group></address>
    <year>1980</year>
    <spelling field="address" tex="[Milano] * italian [Milan] * english [Milan] * french [Mailand] * german" check="272c848b"/>
  </book>
  <book id="eco1983" language="english" translates="eco1980">
    <translator>
      <name gender="m"><personname><first>William</first><last>Weaver</last></personname></name>
    </translator>
    <title>The Name of the Rose</title>
    <publisher>Harcourt Brace Jovanovich</publisher>
    <address>San Diego</address>
    <year>1983</year>
  </book>
  <book id="lem1964" language="polish">
    <author inverted="yes">
      <name><personname><first>Stanisław</first><last>Lem</last></personname></name>
    </author>
    <title><foreigngroup language="latin">Summa technologiae</foreigngroup></title>
    <publisher>Wydawnictwo Literackie</publisher>
    <address>Kraków</address>
    <year>1964</year>
    <edition>1</edition>
    <spelling field="title" tex="[Summa technologiae] : latin" check="bba593e7"/>
  </book>
  <book id="tarski1933" language="polish">
    <author inverted="yes">
      <name><personname><first>Alfred</first><last>Tarski</last></personname></name>
    </author>
    <title>Pojęcie prawdy w językach nauk dedukcyjnych</title>
    <publisher>Towarzystwo Naukowe Warszawskie</publisher>
    <address>Warszawa</address>
    <year>1933</year>
  </book>
  <book id="szerb1941" language="hungarian">
    <author inverted="yes">
      <name><personname><first>Antal</first><last>Szerb</last></personname></name>
    </author>
    <title>A világirodalom története</title>
    <publisher>Révai</publisher>
    <address>Budapest</address>
    <year>1941</year>
  </book>
  <article id="kolmogorov1965" language="russian">
    <author inverted="yes">
      <name><personname><first>Андрей Николаевич</first><last>Колмогоров</last></personname></name>
    </author>
    <title>Три подхода к определению понятия <emph emf="no" quotedbf="yes">количество информации</emph></title>
    <journal>Проблемы передачи информации</journal>
    <volume>1</volume>
    <number>1</number>
    <pages><firstpage>3</firstpage><lastpage>11</lastpage></pages>
    <year>1965</year>
    <spelling field="title" tex="Три подхода к определению понятия ``количество информации''" check="da3819a4"/>
  </article>
  <book id="elytis1959" language="greek">
    <author inverted="yes">
      <name><personname><first>Οδυσσέας</first><last>Ελύτης</last></personname></name>
    </author>
    <title>Το Άξιον Εστί</title>
    <publisher>Ίκαρος</publisher>
    <address>Αθήνα</address>
    <year>1959</year>
  </book>
  <book id="fei1948" language="chinese">
    <author>
      <name><personname><last>费孝通</last></personname></name>
    </author>
    <title>乡土中国</title>
    <publisher>观察社</publisher>
    <address>上海</address>
    <year>1948</year>
  </book>
  <book id="mahfouz1956" language="arabic">
    <author inverted="yes">
      <name><personname><first>نجيب</first><last>محفوظ</last></personname></name>
    </author>
    <title>بين القصرين</title>
    <publisher>مكتبة مصر</publisher>
    <address>القاهرة</address>
    <year>1956</year>
  </book>
  <proceedings id="locks2004" language="british">
    <editor inverted="yes">
      <name><personname><first>Ada</first><last>Weir</last></personname></name>
      <others/>
    </editor>
    <title>Locks &amp; Weirs</title>
    <publisher>Quay Press</publisher>
    <date>2004-05-03/2004-05-07</date>
    <location>Leeds and York</location>
    <spelling field="langid" tex="british" check="b7ad3f7f"/>
  </proceedings>
  <inproceedings id="marlow2004" crossref="locks2004">
    <author>
      <name gender="f"><personname><first>Tessa</first><last>Marlow</last></personname></name>
      <name collaborator="yes"><othername>Board of Pilots</othername></name>
    </author>
    <title>The <foreigngroup language="german">Schleuse</foreigngroup> and <emph emf="no" quotedbf="yes">its</emph> <emph>Gates</emph>: <math>\alpha_1</math></title>
    <pages>3–9, 12</pages>
    <note><group language="english">English text</group><group language="french">Texte anglais</group></note>
    <url>https://example.org/a_b%20c</url>
    <urldate>2020-01-02</urldate>
    <spelling field="title" tex="The [Schleuse] : german and ``its'' \emph{Gates}: $\alpha_1$" check="274d7781"/>
    <spelling field="pages" tex="3--9, 12" check="e1354288"/>
    <spelling field="note" tex="[English text] ! english [Texte anglais] ! french" check="4abd7cd9"/>
  </inproceedings>
  <book id="lago2010" language="esperanto">
    <author inverted="yes">
      <name><personname><first>Jan</first><von>van der</von><last>Berg</last><junior>Jr.</junior></personname></name>
    </author>
    <title>La lago</title>
    <edition>2</edition>
    <publisher>Ondo</publisher>
    <date>2010-09-01</date>
    <spelling field="langid" tex="eo" check="b2ec0d2c"/>
  </book>
</mlbiblio>
