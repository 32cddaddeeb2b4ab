<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.acme.dispcal">
    <application android:label="Display calibration" />
</manifest>
