"""The Eurocodes against two independent packages, over a grid of inputs."""

import warnings
from itertools import product

import numpy as np
import pytest

from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import Vibration
from ostov.codes.wind import Exposure

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # stray escapes in its docstrings
    from streng.codes.eurocodes.ec8.raw.ch3.seismic_action import spectra

# Peak pressures in Pa at HEIGHTS, to 11 digits, from `q_p` and `c_r` of eurocodepy 0.1.44 (ec1/wind/pressure.py).
# A key is the terrain, the speed, the orography factor, the density of air and the turbulence factor.
HEIGHTS = np.array([0.5, 1.5, 4, 8, 30, 200])
EUROCODEPY = {
    ("0", 21, 1, 1.2, 0.9): (453.17264968, 501.03632986, 625.57930973, 721.06824878, 920.31229758, 1245.628119),
    ("0", 36, 1, 1.25, 1): (1467.4575136, 1619.5763652, 2014.370578, 2316.2524439, 2944.4298359, 3966.4840368),
    ("0", 21, 1.3, 1.25, 1): (737.46545775, 817.51616927, 1026.5812938, 1187.4857527, 1524.5165775, 2077.5131478),
    ("0", 36, 1.3, 1.2, 0.9): (1980.473123, 2199.3286184, 2772.2501071, 3214.2558606, 4142.3236827, 5669.7667269),
    ("I", 21, 1, 1.2, 0.9): (382.92998354, 432.13658278, 561.53634105, 661.82991775, 873.38583609, 1223.5955843),
    ("I", 36, 1, 1.25, 1): (1247.4800763, 1404.7375545, 1816.8853642, 2135.2320836, 2804.4488573, 3907.5172002),
    ("I", 21, 1.3, 1.25, 1): (617.53071465, 699.17271636, 914.91835708, 1082.959858, 1439.1454677, 2032.3498558),
    ("I", 36, 1.3, 1.2, 0.9): (1648.2864752, 1870.3488505, 2459.0151619, 2918.9636531, 3896.8906418, 5531.7682782),
    ("II", 21, 1, 1.2, 0.9): (351.97213081, 351.97213081, 447.12166229, 551.4498258, 775.8313598, 1156.2173743),
    ("II", 36, 1, 1.25, 1): (1152.9722734, 1152.9722734, 1458.4341711, 1791.9939219, 2505.9307926, 3709.2093557),
    ("II", 21, 1.3, 1.25, 1): (562.83561827, 562.83561827, 719.66900036, 892.66059924, 1267.3201386, 1907.756131),
    ("II", 36, 1.3, 1.2, 0.9): (1493.6534345, 1493.6534345, 1918.4092114, 2388.7509452, 3411.9854424, 5170.3373367),
    ("III", 21, 1, 1.2, 0.9): (314.74025868, 314.74025868, 314.74025868, 386.26394684, 616.47624838, 1021.8619538),
    ("III", 36, 1, 1.25, 1): (1037.496186, 1037.496186, 1037.496186, 1268.8095017, 2008.3092743, 3299.1888753),
    ("III", 21, 1.3, 1.25, 1): (498.42075938, 498.42075938, 498.42075938, 615.03491645, 994.15829156, 1670.278331),
    ("III", 36, 1.3, 1.2, 0.9): (1313.7978661, 1313.7978661, 1313.7978661, 1627.363246, 2653.5646363, 4498.7721658),
    ("IV", 21, 1, 1.2, 0.9): (287.79676441, 287.79676441, 287.79676441, 287.79676441, 479.40042874, 892.84114995),
    ("IV", 36, 1, 1.25, 1): (952.69911149, 952.69911149, 952.69911149, 952.69911149, 1573.4450998, 2898.1448316),
    ("IV", 21, 1.3, 1.25, 1): (452.73139163, 452.73139163, 452.73139163, 452.73139163, 764.31167332, 1447.7220063),
    ("IV", 36, 1.3, 1.2, 0.9): (1187.7895063, 1187.7895063, 1187.7895063, 1187.7895063, 2024.1406375, 3878.4816467),
}


@pytest.mark.parametrize("site", EUROCODEPY, ids=str)
def test_peak_pressure_agrees_with_eurocodepy(site):
    terrain, speed, orography, density, turbulence = site
    mast = Exposure(
        heights=HEIGHTS, areas=1, drag=1, diameters=0, masses=1, periods=1, shapes=HEIGHTS, height=200, breadth=1
    )
    code = EN1991Wind(
        speed=speed, terrain=terrain, orography=orography, air_density=density, turbulence_factor=turbulence
    )
    assert code.wind_load(mast).trace["qp"].array == pytest.approx(EUROCODEPY[site], rel=1e-10)


@pytest.mark.parametrize(("ground", "kind"), list(product("ABCDE", (1, 2))))
def test_spectra_agree_with_streng(ground, kind):
    periods = np.geomspace(3.999, 0.01, 60)
    vibration = Vibration(periods=periods, mass_ratios=np.full(60, 1 / 60))
    shape = [function(ground, kind) for function in (spectra.S, spectra.TB, spectra.TC, spectra.TD)]
    site = {"acceleration": 2.0, "importance": 1.2, "ground": ground, "spectrum_type": kind}
    for damping in (0.005, 0.02, 0.05, 0.4):
        peer = spectra.Se(periods, 2.4, *shape, spectra.η(100 * damping))
        assert EN1998(**site, damping=damping).seismic_action(vibration).accelerations == pytest.approx(peer, rel=1e-12)
    for q in (1, 1.5, 4, 6.5):
        peer = spectra.Sd(periods, 2.4, *shape, q)
        assert EN1998(**site, q=q).seismic_action(vibration).accelerations == pytest.approx(peer, rel=1e-12)
