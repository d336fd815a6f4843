<NetworkDescription mtu="1500" frame_overhead="22" key_length="16" mac_length="16">
  <device name="left" type="Switch"/>
  <device name="right" type="Switch"/>
  <device name="radar" type="EndSystem" mac_exec_time="10"/>
  <device name="brake" type="EndSystem" mac_exec_time="10"/>
  <link src="radar" dest="left" speed="12.5"/>
  <link src="radar" dest="right" speed="125.00"/>
  <link src="left" dest="brake" speed="12.5"/>
  <link src="right" dest="brake" speed="12.5"/>
  <application name="stop" period="2000">
    <tasks>
      <task name="see" node="radar" wcet="50"/>
      <task name="log" node="radar" wcet="50"/>
      <task name="act" node="brake" wcet="50"/>
    </tasks>
    <streams>
      <stream name="range" sender_task="see" receiver_tasks="act,log" size="200" rl="2" secure="True"/>
      <stream name="echo" src="radar" dest="brake" size="100" period="500" secure="False"/>
      <stream name="trace" sender_task="see" receiver_tasks="log" size="90"/>
    </streams>
  </application>
  <route stream="echo_0"><link src="radar" dest="left"/><link src="left" dest="brake"/></route>
</NetworkDescription>
