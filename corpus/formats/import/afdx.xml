<?xml version="1.0" encoding="UTF-8"?>
<elements>
  <network name="Brakes" overhead="67" transmission-capacity="100Mbps"/>
  <station name="Pedal unit" x="10" y="10"/>
  <station name="Left" transmission-capacity="10000000"/>
  <station name="Right"/>
  <switch name="S" tech-latency="16" switching-technique="CUT_THROUGH"/>
  <link from="Pedal unit" to="S" transmission-capacity="1Gbps"/>
  <link from="S" to="Left"/>
  <link from="S" to="Right"/>
  <flow name="demand" source="Pedal unit" period="2" deadline="1.5" max-payload="120" jitter="0">
    <target name="Left"><path node="S"/><path node="Left"/></target>
    <target name="Right"><path node="S"/><path node="Right"/></target>
  </flow>
  <flow name="wear" source="Left" period="8" deadline="16" max-payload="4">
    <target name="Pedal unit"><path node="S"/><path node="Pedal unit"/></target>
  </flow>
</elements>
