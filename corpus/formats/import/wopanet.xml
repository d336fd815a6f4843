<!DOCTYPE elements [<!ATTLIST switch tech-latency CDATA "8">]>
<elements>
  <network name="Doors" transmission-capacity="100Mbps" overhead="67" period="4" maximum-packet-size="500B"/>
  <station name="P"/>
  <station name="Q"/>
  <switch name="S" plane="A"/>
  <switch name="T" plane="B" tech-latency="2"/>
  <link from="P" fromPort="0" to="S" toPort="1"/>
  <link from="S" to="Q"/>
  <link from="P" to="T"/>
  <link from="T" to="Q"/>
  <flow name="latch" source="P" max-payload="33" vl-id="0x10" planes="A+B" max-skew="20us" priority="High">
    <target name="Q"/>
  </flow>
  <flow name="lamp" source="Q" max-payload="133" period="8" deadline="16" jitter="0.5" priority="Low">
    <target name="P"><path node="S"/></target>
  </flow>
  <flow name="film" source="P" arrival-curve="leaky-bucket" lb-burst="12kb" lb-rate="400kbps">
    <target name="Q"/>
  </flow>
</elements>
