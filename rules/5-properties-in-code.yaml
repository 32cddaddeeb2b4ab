# What fails on the phone when code runs. The build and the test suites do not see it.
version: 1
rules:
  - id: code-property-denied
    summary: Code sets or reads a property that its domain may not.
    help: >-
      A shell script, a program or an app names a property, and the policy denies that to the domain
      in which it runs. On the phone the set fails, and the read gives an empty or default value.
      Only calls whose name and domain are certain are judged; --verbose counts the others. A read
      of a name that nothing labels or sets is a note.
    min-sdk: 28
    check: denied-calls
    severity: warning
    example:
      faulty:
        /vendor/bin/init.fan.sh: |
          setprop persist.sys.fan.speed 2
        /vendor/etc/init/init.fan.rc: |
          on boot
              exec u:r:hal_fan:s0 -- /vendor/bin/init.fan.sh
      corrected:
        /vendor/bin/init.fan.sh: |
          setprop vendor.fan.speed 2
