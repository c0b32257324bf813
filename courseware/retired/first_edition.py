"""The exercises of the first edition, which students' copies still hold."""

EDITION = "0.1.0"

EXERCISES: dict[int, list[tuple[str, str, str]]] = {
    0: [
        ("period", "period", "0.1 · The period"),
        ("circular-speed", "circular_speed", "0.2 · Find the fault"),
        ("geostationary-radius", "radius", "0.3 · Standing still in the sky"),
    ],
    1: [
        ("size-from-state", "semi_major_axis", "1.1 · The size of the orbit"),
        ("solve-kepler", "eccentric_anomaly", "1.2 · Kepler's equation"),
        ("plane-from-state", "plane", "1.3 · The plane of the orbit"),
        ("injection-heights", "(perigee_height, apogee_height)", "1.4 · Did the launch succeed?"),
    ],
    2: [
        ("rate-of-a", "rate_of_a", "2.1 · How fast the orbit grows"),
        ("resolve-force", "resolve", "2.2 · From one frame to the other"),
        ("misprint-argp", "rate_of_argp", "2.3 · Find the fault"),
        ("ion-spiral", "days", "2.4 · An ion engine"),
    ],
    3: [
        ("empty-focus-angle", "empty_focus_angle", "3.1 · The angle at the empty focus"),
        ("along-changes", "along_changes", "3.2 · Read the triangle"),
        ("raise-apogee", "burn", "3.3 · A hundred kilometres short"),
        ("station-reboost", "yearly_dv", "3.4 · Keeping the space station up"),
    ],
    4: [
        ("focus-swing", "focus_swing", "4.1 · How far does the focus swing?"),
        ("across-changes", "across_changes", "4.2 · Shape and direction"),
        ("misprint-across", "rate_of_argp", "4.3 · Find the faults"),
        ("turn-apsides", "total_dv", "4.4 · A cheaper turn"),
    ],
    5: [
        ("node-and-inclination", "plane_changes", "5.1 · Sharing out the tilt"),
        ("misprint-tilt", "tilt_of_plane", "5.2 · Find the fault"),
        ("exact-inclination", "new_inclination", "5.3 · A large tilt"),
        ("north-south-budget", "lifetime_dv", "5.4 · Fuel for fifteen years"),
        ("combined-burn", "single_burn", "5.5 · Two jobs in one burn"),
    ],
    6: [
        ("bracket", "bracket", "6.1 · One bracket"),
        ("misprint-57", "e_by_position", "6.2 · A bracket that should vanish"),
        ("misprint-60", "i_gradients", "6.3 · A bracket that will not keep still"),
        ("angular-momentum-bracket", "hx_with_hy", "6.4 · A new constant from two old ones"),
    ],
    7: [
        ("lagrange-e", "rate_of_e", "7.1 · From the brackets"),
        ("sun-synchronous", "inclination", "7.2 · Follow the Sun"),
        ("hidden-n", "slope_at_fixed_sigma", "7.3 · Find the fault"),
        ("steady-wind", "secular_rate_of_e", "7.4 · The steady wind, explained"),
        ("pulsar-mass", "total_mass", "7.5 · Weighing a pulsar"),
    ],
    8: [
        ("c-and-s", "c_and_s", "8.1 · From one convention to another"),
        ("eastward-force", "eastward_force", "8.2 · The eastward force"),
        ("misprint-j33", "J33", "8.3 · Find the fault"),
        ("equator-shape", "difference", "8.4 · How oval is the equator?"),
    ],
    9: [
        ("term-frequency", "frequency", "9.1 · The frequency of a term"),
        ("hansen-first-order", "(c2, c4)", "9.2 · Two sidebands"),
        ("misprint-inclination", "resonant_factor", "9.3 · Find the fault"),
        ("gps-resonance", "(degree, order)", "9.4 · The resonance of GPS"),
    ],
    10: [
        ("growth-of-a", "growth_per_day", "10.1 · The growth of $a$"),
        ("integrate-a-term", "change", "10.2 · Integrate a term"),
        ("misprint-perigee", "perigee_rate", "10.3 · Find the fault"),
        ("dropped-term", "amplitude", "10.4 · The term that was dropped"),
    ],
    11: [
        ("missing-term", "missing_term", "11.1 · The missing term"),
        ("small-libration", "period", "11.2 · The period of a small swing"),
        ("east-west-budget", "yearly_dv", "11.3 · The worst address"),
        ("time-in-the-box", "days_between_burns", "11.4 · Time between burns"),
        ("j22-from-drift", "J22", "11.5 · Measure the equator"),
    ],
    12: [
        ("hills-m", "hills_m", "12.1 · Hill's parameter"),
        ("oval-size", "difference", "12.2 · How oval?"),
        ("perigee-two-terms", "perigee_rate", "12.3 · Mend Newton"),
        ("node-period", "years", "12.4 · The cycle of eclipses"),
    ],
    13: [
        ("evection-period", "days", "13.1 · The period of the evection"),
        ("rescale-term", "rescale", "13.2 · Find the fault"),
        ("term-182", "term_182", "13.3 · Term 182"),
        ("sun-distance", "sun_distance", "13.4 · The distance of the Sun"),
    ],
    14: [
        ("mean-elongation", "mean_elongation", "14.1 · The age of the Moon"),
        ("unpack-card", "unpack", "14.2 · Read a card"),
        ("misprint-aberration", "constant", "14.3 · Find the fault"),
        ("to-the-equator", "to_equator", "14.4 · To the equator"),
        ("own-almanac", "apparent_longitude", "14.5 · Your own almanac"),
    ],
    15: [
        ("error-in-seconds", "seconds", "15.1 · The Moon as a clock"),
        ("dropped-terms", "rms_error", "15.2 · The cost of dropping terms"),
        ("time-an-eclipse", "hours", "15.3 · Your own eclipse"),
        ("name-the-wave", "coefficient", "15.4 · Name the wave"),
        ("moon-recedes", "millimetres", "15.5 · The Moon is leaving"),
    ],
    16: [
        ("pencil-budget", "budget", "16.1 · Your budget"),
        ("longest-eclipse", "minutes", "16.2 · The batteries"),
        ("drift-burn", "drift_burn", "16.3 · Find the fault"),
        ("own-controller", "controller", "16.4 · Your own controller"),
    ],
}
"""By chapter: each exercise's name, what its cell gives to ``check``, and its heading."""
