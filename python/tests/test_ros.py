import math
import sys

import numpy as np
import pytest
from bags import Recorder, drive, quaternion, room

import polycbf
from polycbf import BadInput, ros

both = pytest.mark.parametrize("version", [1, 2])
COLUMNS = {"x": ("/odom", "pose.pose.position.x"), "v": ("cmd_vel", "linear.x")}


def saved(bag, folder):
    return bag.save(folder / ("run.bag" if bag.version == 1 else "run"))


def scan_fields(scans):
    """Returns each scan's fields, from the text that Java is given."""
    messages = scans.content.decode().split("---\n")[:-1]
    return [
        {
            key: np.array(text.strip(" []").split(","), dtype=float)
            for key, text in (line.split(":") for line in message.splitlines())
        }
        for message in messages
    ]


@both
@pytest.mark.parametrize("roll", [0, math.pi])
def test_returns_land_on_the_walls_while_the_robot_turns(tmp_path, version, roll):
    bag = Recorder(version)
    bag.transform(0, "/base", "/laser", (0.2, 0, 0.3), quaternion(0.5, 0, roll), "/tf_static")
    bag.transform(0, "map", "odom", (1, 1, 0), quaternion(), "/tf_static")
    bag.transform(0, "odom", "base", (0, 0, 0), quaternion(2.5))
    bag.transform(1, "odom", "base", (2, 1, 0), quaternion(4.0 - 2 * math.pi))
    for time in (0.25, 0.5, 2):
        yaw = 2.5 + 1.5 * time
        seen = room(1 + 2 * time + 0.2 * math.cos(yaw), 1 + time + 0.2 * math.sin(yaw), yaw + 0.5)
        bag.scan(time, np.roll(seen[::-1], 1) if roll else seen)

    with pytest.warns(UserWarning, match="1 of 3 messages on /scan are left out"):
        scans = scan_fields(ros.scans(saved(bag, tmp_path), frame="map"))

    assert len(scans) == 2
    for scan in scans:
        x, y, yaw = scan["pose"]
        angles = yaw + scan["angle_min"] + scan["angle_increment"] * np.arange(180)
        x, y = x + scan["ranges"] * np.cos(angles), y + scan["ranges"] * np.sin(angles)
        assert np.abs([x, x - 4, y, y - 3]).min(axis=0).max() < 1e-4


@pytest.mark.slow
def test_scans_free_the_room_and_not_what_a_lost_beam_hides(tmp_path):
    bag = Recorder(2)
    bag.transform(0, "map", "laser", (2, 1.5, 0), quaternion(), "/tf_static")
    seen = room(2, 1.5, 0)
    seen[85:90], seen[90:95] = math.inf, math.nan
    bag.scan(0, seen)
    scans = ros.scans(saved(bag, tmp_path), "scan", frame="map")
    problem = polycbf.Problem(
        states={"x": (-1, 5), "y": (-1, 4)},
        inputs={"vx": (-1, 1), "vy": (-1, 1)},
        dynamics=["vx", "vy"],
        avoid={"scan": scans, "axes": ["x", "y"], "radius": 0.1, "clear": 0.3},
    )
    box = [[1, 0], [-1, 0], [0, 1], [0, -1]]

    behind = polycbf.verify(problem, barrier={"A": box, "b": [-0.3, 1.8, -0.3, 2.7]})
    ahead = polycbf.verify(problem, barrier={"A": box, "b": [-2.5, 3.5, -1.3, 1.7]})

    assert (behind.status, ahead.status) == ("proved", "refuted")


@both
@pytest.mark.parametrize("order", "<>")
def test_a_cloud_is_unpacked_and_placed(tmp_path, version, order):
    bag = Recorder(version)
    bag.transform(0, "map", "laser", (10, 0, 1), quaternion(math.pi / 2), "/tf_static")
    bag.cloud(0, [[(1, 2, 3), (math.nan, 0, 0)], [(4, 5, 6), (0, math.inf, 0)]], order)
    bag.cloud(1, [[(7, 8, 9)]], order)
    path = saved(bag, tmp_path)

    assert np.allclose(ros.points(path, frame="map"), [(8, 1, 4), (5, 4, 7), (2, 7, 10)])
    assert np.array_equal(ros.points(path, frame="laser", start=0.5), [(7, 8, 9)])
    assert len(ros.points(path, frame="map", stop=0.5)) == 2
    assert len(ros.points(path, frame="map", every=2)) == 2


@both
def test_a_log_goes_by_header_stamps_and_merges_topics(tmp_path, version):
    bag = Recorder(version)
    bag.odometry(0.0, 1.0, yaw=3.0)
    bag.add("/cmd_vel", 0.05, bag.twist(0.5))
    bag.odometry(0.1, 2.0, yaw=-1.0)
    angles = {name: ("/odom", f"pose.pose.orientation.{name}") for name in ("roll", "pitch", "yaw")}
    path = saved(bag, tmp_path)

    log = ros.log(path, COLUMNS | angles)

    np.testing.assert_array_equal(log["t"], [0, 0.05, 0.1])
    np.testing.assert_array_equal(log["x"], [1, math.nan, 2])
    np.testing.assert_array_equal(log["v"], [math.nan, 0.5, math.nan])
    np.testing.assert_allclose(
        [log[name][::2] for name in angles], [[-0.1] * 2, [0.2] * 2, [3, -1]]
    )
    np.testing.assert_array_equal(ros.log(path, COLUMNS, clock="bag")["t"], [0, 0.046, 0.1])


def test_a_joint_is_found_by_its_name_in_each_message(tmp_path):
    bag = Recorder(2)
    for time, names in enumerate([["hip", "knee"], ["knee", "hip"], ["wheel"]]):
        arrays = (np.arange(len(names), dtype=float), np.zeros(0), np.zeros(0))
        bag.add(
            "/joints", time, bag.new("sensor_msgs/JointState", bag.header(time), names, *arrays)
        )

    log = ros.log(saved(bag, tmp_path), {"q": ("/joints", "position[knee]")})

    assert log["q"].tolist() == [1, 0]


def test_calibrate_finds_the_gain_in_a_bag(tmp_path):
    problem = polycbf.Problem(
        parameters={"gain": 1},
        states={"x": (0, 4)},
        inputs={"v": (-1, 1)},
        dynamics={"x": "gain*v"},
        noise={"x": 1e-4},
        period=0.05,
    )

    found = polycbf.calibrate(problem, ros.log(saved(drive(1), tmp_path), COLUMNS), fit="gain")

    assert found.status == "explained"
    assert found.parameters["gain"] == pytest.approx(0.9, rel=1e-4)


def test_two_clocks_are_refused(tmp_path):
    bag = Recorder(2)
    bag.odometry(0, 1.0, late=500)
    bag.add("/cmd_vel", 500, bag.twist(0.5))
    with pytest.raises(BadInput, match="clocks that differ by 500 s"):
        ros.log(saved(bag, tmp_path), COLUMNS)


def test_a_laser_that_leans_is_refused(tmp_path):
    bag = Recorder(2)
    bag.transform(0, "map", "laser", (0, 0, 1), quaternion(pitch=0.3), "/tf_static")
    bag.scan(0, room(1, 1, 0))
    with pytest.raises(BadInput, match="not level"):
        ros.scans(saved(bag, tmp_path), frame="map")


@both
def test_mistakes_name_the_bag_and_what_it_has(tmp_path, version):
    path = saved(drive(version), tmp_path)
    for call, message in [
        (lambda: ros.scans(path, "/odom", frame="map"), "no LaserScan topic /odom; known: /scan"),
        (lambda: ros.points(path, frame="map"), "no PointCloud2 topic; known: /cmd_vel .Twist"),
        (lambda: ros.scans(path, frame="world"), "to 'world'; known: base, laser, map"),
        (lambda: ros.scans(path, frame="map", start=9), "no message on /scan can be used"),
        (lambda: ros.log(path, {"x": ("/odom", "pose.x")}), "no field 'x' there; known: pose"),
        (lambda: ros.log(path, {"x": ("/odom", "pose.pose")}), "is not one number"),
    ]:
        with pytest.raises(BadInput, match=f"{path.name}: .*{message}"):
            call()


@pytest.mark.parametrize("name", ["text.bag", "text.db3", "text.mcap", "text.txt", "gone", "."])
def test_what_is_no_bag_is_bad_input(tmp_path, name):
    if name.startswith("text"):
        (tmp_path / name).write_text("no bag")
    with pytest.raises(BadInput):
        ros.points(tmp_path / name, frame="map")


def test_without_rosbags_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "rosbags.highlevel", None)
    with pytest.raises(ImportError, match="pip install rosbags"):
        ros.points("run.bag", frame="map")
