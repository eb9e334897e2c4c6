<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio version="1">
  <article id="akesson2004TidalMillsBaltic" csl-type="article-journal">
    <journaltitle variable="container-title">Mill Studies</journaltitle>
    <author inverted="yes" variable="author">
      <name><personname><first>Märta</first><last>Åkesson</last></personname></name>
    </author>
    <date variable="issued">2004</date>
    <title variable="title">Tidal mills of the <asitis for="capital">Baltic</asitis></title>
    <ids>akesson2004, akesson2004TidalMillsBaltic-02d1, Åkesson_2004</ids>
  </article>
  <article id="akesson2004SluicesWinter" csl-type="article-journal">
    <journaltitle variable="container-title">Mill Studies</journaltitle>
    <author inverted="yes" variable="author">
      <name><personname><first>Märta</first><last>Åkesson</last></personname></name>
    </author>
    <date variable="issued">2004</date>
    <title variable="title">Sluices in winter</title>
    <ids>akesson2004, akesson2004SluicesWinter-0714, Åkesson_2004</ids>
  </article>
  <book id="oever1999Polders" csl-type="book">
    <author variable="author">
      <name useprefix="yes"><personname><first>Piet</first><von>van den</von><last>Oever</last></personname></name>
    </author>
    <date variable="issued">1999</date>
    <publisher variable="publisher">Dijk</publisher>
    <title variable="title">Polders</title>
    <ids>oever1999, oever1999Polders-7afb, van_1999</ids>
  </book>
</mlbiblio>
