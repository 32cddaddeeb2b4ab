<policy><signer signature="308204a8deadbeef0123456789abcdef"><seinfo value="platform"/></signer></policy>
