"""The papers' examples and some hard cases, against answers computed at 60 digits."""

import json
from typing import Union

from harness import Case

TOLERANCE = 1e-6

CASES: list[tuple[str, dict[str, Union[float, list[float]]]]] = [
    ("loss --mtbf 52.380952381 --mttr 2.133333333 --mean 3.1 --count 660",
     {"loss": 80.0670859418, "loss_fraction": 0.0391334730898}),
    ("loss --mtbf 52.380952381 --mttr 2.133333333 --mean 33.07 --count 660",
     {"loss": 854.135010353, "loss_fraction": 0.0391334730898}),
    ("blocks --system series(20*node) --component node=4368/168",
     {"availability": 0.470101542539}),
    ("blocks --system parallel(2*node) --component node=4368/168",
     {"availability": 0.998628257888}),
    ("blocks --system series(40*node) --component node=4368/332",
     {"availability": 0.0533815119602}),
    ("blocks --system series(40*node) --component node=4368/72",
     {"availability": 0.519979693016}),
    ("blocks --system series(40*parallel(2*node)) --component node=4368/332",
     {"availability": 0.818656756547}),
    ("blocks --system parallel(2*series(40*node)) --component node=4368/332",
     {"availability": 0.103913438101}),
    ("blocks --system series(parallel(1,2),3,parallel(4,5,6)) --component 1=1000/5 --component "
     "2=2000/8 --component 3=3000/11 --component 4=4000/14 --component 5=5000/17 --component "
     "6=6000/20 --time 500",
     {"availability": 0.996326940742, "unavailability": 0.0036730592581,
      "reliability": [0.772117161784]}),
    ("blocks --paths 1,3,4;1,3,5;1,3,6;2,3,4;2,3,5;2,3,6 --component 1=1000/5 --component "
     "2=2000/8 --component 3=3000/11 --component 4=4000/14 --component 5=5000/17 --component "
     "6=6000/20 --time 500",
     {"availability": 0.996326940742, "unavailability": 0.0036730592581,
      "reliability": [0.772117161784]}),
    ("blocks --paths a,d;b,e;a,c,e;b,c,d --component a=700/9 --component b=1011/14 --component "
     "c=1322/19 --component d=1633/24 --component e=1944/29 --time 300",
     {"availability": 0.999608467773, "unavailability": 0.000391532226638,
      "reliability": [0.877508991054]}),
    ("redundancy --n 100 --k 1 --mttf 99864 --mttr 2 --time 168",
     {"mttf_hours": 998.64, "gain": 1.0, "unavailability": 0.00199872081868,
      "unreliability": [0.154839552673], "reliability": [0.845160447327]}),
    ("redundancy --n 100 --k 2 --mttf 99864 --mttr 2 --time 168 --time 8760",
     {"mttf_hours": 505685.069091, "gain": 506.373737374, "unavailability": 3.96284100193e-06,
      "unreliability": [0.000328230642936, 0.0171700489482], "reliability": [0.999671769357,
      0.982829951052]}),
    ("redundancy --n 2 --k 2 --mttf 10 --mttr 5 --time 10",
     {"mttf_hours": 25.0, "gain": 5.0, "unavailability": 0.2, "unreliability": [0.287480875192],
      "reliability": [0.712519124808]}),
    ("redundancy --n 2 --k 2 --mttf 199728 --mttr 2 --time 8760",
     {"mttf_hours": 9973118088.0, "gain": 99867.0, "unavailability": 2.00541095452e-10,
      "unreliability": [8.78160284386e-07], "reliability": [0.99999912184]}),
    ("redundancy --n 50 --k 6 --mttf 100000 --mttr 1 --time 24 --time 8760",
     {"mttf_hours": 8.74857164383e+19, "gain": 4.37428582192e+16,
      "unavailability": 1.14355834052e-20, "unreliability": [2.17167461786e-19,
      1.00073468066e-16], "reliability": [1.0, 1.0]}),
    ("redundancy --n 1 --k 1 --mttr 2 --require-unavailability 0.001",
     {"required_mttf_hours": 1998.0}),
    ("redundancy --n 2 --k 2 --mttr 2 --require-unavailability 0.001",
     {"required_mttf_hours": 87.4203556244}),
    ("redundancy --n 3 --k 3 --mttr 2 --require-unavailability 0.001",
     {"required_mttf_hours": 34.2282972261}),
    ("redundancy --n 1 --k 1 --mttr none --require-reliability 0.99 --time 8760",
     {"required_mttf_hours": 871612.663267}),
    ("redundancy --n 2 --k 2 --mttr none --require-reliability 0.99 --time 8760",
     {"required_mttf_hours": 83143.1010498}),
    ("redundancy --n 2 --k 2 --mttr-ratio 0.1 --require-reliability 0.99 --time 8760",
     {"required_mttf_hours": 68762.3043837}),
    ("redundancy --n 2 --k 2 --mttr 1d --require-reliability 0.99 --time 8760",
     {"required_mttf_hours": 6423.60416362}),
    ("stress --base-rate 0.01 --arrivals 2 --service exp:1.5 --stress 0.02:0.7,0.3:0.3 --time "
     "1 --time 5",
     {"survival": [0.915648431358, 0.392053578229]}),
    ("stress --base-rate 0.01 --arrivals 0.5 --service exp:1.5 --stress 0.02:0.7,0.3:0.3 "
     "--time 1 --time 5 --system parallel(a,b) --shared-arrivals 1.5",
     {"survival": [0.990487377304, 0.620093100149]}),
    ("survivability --primary 3 --secondary 3 --need 2 --mttf1 100 --mttr1 0.5 --mttf2 200 "
     "--mttr2 0.5 --recovery 50 --start steady --time 0 --time 1 --time 10 --time 100 --time "
     "10000",
     {"unavailability": [3.73125035068e-05, 3.65736665983e-05, 3.05489360269e-05,
      5.05132429925e-06, 2.75630426676e-09], "m0": 2.75630426676e-09}),
    ("survivability --primary 3 --secondary 3 --need 2 --mttf1 100 --mttr1 0.5 --mttf2 200 "
     "--mttr2 0.5 --recovery 1 --start all-up --time 1 --time 10",
     {"unavailability": [8.15358388013e-06, 1.7624293973e-09], "m0": 6.85363730677e-11}),
    ("survivability --primary 20 --secondary 15 --need 12 --mttf1 100 --mttr1 0.5 --mttf2 200 "
     "--mttr2 0.5 --recovery 50 --start steady --time 0 --time 10 --time 100 --time 1000",
     {"unavailability": [1.2665646554e-06, 1.03697543414e-06, 1.71410886377e-07,
      2.61058432754e-15], "m0": 4.8737203777e-32}),
]


class Reference(Case):
    def test_every_case_is_within_its_tolerance(self) -> None:
        for arguments, expected in CASES:
            with self.subTest(arguments):
                answer = json.loads(self.call("model", *arguments.split(), "--json"))
                for key, value in expected.items():
                    if not isinstance(value, list):
                        self.assert_close(answer[key], value, TOLERANCE, key)
                        continue
                    self.assertEqual(len(answer[key]), len(value))
                    for actual, point in zip(answer[key], value):
                        self.assert_close(actual, point, TOLERANCE, key)
