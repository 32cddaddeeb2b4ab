<policy>
  <signer signature="@PLATFORM"><seinfo value="platform"/></signer>
</policy>
