package com.acme.dispcal;

import android.os.SystemProperties;

final class Calibration {
    private static final String MODE = "persist.vendor.dispcal.mode";

    static void choose(String mode) {
        SystemProperties.set(MODE, mode);
    }
}
