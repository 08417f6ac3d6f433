"""Writes small ROS 1 and ROS 2 bags."""

import math

import numpy as np
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

EPOCH = 1_700_000_000 * 10**9


def quaternion(yaw=0.0, pitch=0.0, roll=0.0):
    (cr, sr), (cp, sp), (cy, sy) = ((math.cos(a / 2), math.sin(a / 2)) for a in (roll, pitch, yaw))
    return (
        sr * cp * cy - cr * sp * sy,
        cr * sp * cy + sr * cp * sy,
        cr * cp * sy - sr * sp * cy,
        cr * cp * cy + sr * sp * sy,
    )


class Recorder:
    """Collects messages, whose times are in seconds."""

    def __init__(self, version):
        self.version = version
        self.store = get_typestore(Stores.ROS1_NOETIC if version == 1 else Stores.ROS2_HUMBLE)
        if "tf2_msgs/msg/TFMessage" not in self.store.types:
            text = "geometry_msgs/TransformStamped[] transforms"
            self.store.register(get_types_from_msg(text, "tf2_msgs/msg/TFMessage"))
        self.messages = []

    def new(self, kind, *values):
        return self.store.types[kind.replace("/", "/msg/")](*values)

    def add(self, topic, time, message):
        self.messages.append((EPOCH + round(time * 1e9), topic, message))

    def header(self, time, frame=""):
        stamp = self.new("builtin_interfaces/Time", *divmod(EPOCH + round(time * 1e9), 10**9))
        return self.new("std_msgs/Header", *([0] if self.version == 1 else []), stamp, frame)

    def vector(self, x=0.0, y=0.0, z=0.0):
        return self.new("geometry_msgs/Vector3", x, y, z)

    def transform(self, time, parent, child, shift, turn, topic="/tf"):
        rotation = self.new("geometry_msgs/Quaternion", *turn)
        pose = self.new("geometry_msgs/Transform", self.vector(*shift), rotation)
        step = self.new("geometry_msgs/TransformStamped", self.header(time, parent), child, pose)
        self.add(topic, time, self.new("tf2_msgs/TFMessage", [step]))

    def scan(self, time, ranges, topic="/scan"):
        """The beams go right round, from straight behind. It is recorded a little late."""
        step = 2 * math.pi / len(ranges)
        angles = (-math.pi, math.pi - step, step)
        readings = (np.array(ranges, np.float32), np.zeros(0, np.float32))
        values = (self.header(time, "laser"), *angles, 0.0, 0.0, 0.05, 12.0, *readings)
        self.add(topic, time + 0.05, self.new("sensor_msgs/LaserScan", *values))

    def cloud(self, time, rows, order="<"):
        """Points and rows are padded, and the fields are out of order, as drivers leave them."""
        rows = np.array(rows, dtype=float)
        height, width, _ = rows.shape
        data = np.full((height, 6 * width + 2), 99, order + "f4")
        for axis, place in enumerate((1, 3, 0)):
            data[:, place : 6 * width : 6] = rows[:, :, axis]
        fields = [
            self.new("sensor_msgs/PointField", name, offset, 7, 1)
            for name, offset in (("z", 0), ("x", 4), ("intensity", 8), ("y", 12))
        ]
        layout = (height, width, fields, order == ">", 24, 24 * width + 8)
        values = (self.header(time, "laser"), *layout, data.view(np.uint8).ravel(), False)
        self.add("/cloud", time, self.new("sensor_msgs/PointCloud2", *values))

    def twist(self, speed):
        return self.new("geometry_msgs/Twist", self.vector(speed), self.vector())

    def odometry(self, time, x, yaw=0.0, late=0.004):
        place = self.new("geometry_msgs/Point", x, 0.0, 0.0)
        turn = self.new("geometry_msgs/Quaternion", *quaternion(yaw, 0.2, -0.1))
        pose = self.new("geometry_msgs/Pose", place, turn)
        message = self.new(
            "nav_msgs/Odometry",
            self.header(time, "odom"),
            "base",
            self.new("geometry_msgs/PoseWithCovariance", pose, np.zeros(36)),
            self.new("geometry_msgs/TwistWithCovariance", self.twist(0.0), np.zeros(36)),
        )
        self.add("/odom", time + late, message)

    def save(self, path):
        one = self.version == 1
        serialize = self.store.serialize_ros1 if one else self.store.serialize_cdr
        with rosbag1.Writer(path) if one else rosbag2.Writer(path, version=8) as writer:
            links = {}
            for time, topic, message in sorted(self.messages, key=lambda entry: entry[0]):
                kind = message.__msgtype__
                if topic not in links:
                    links[topic] = writer.add_connection(topic, kind, typestore=self.store)
                writer.write(links[topic], time, serialize(message, kind))
        return path


def room(x, y, yaw, beams=180):
    """Returns what a laser sees in the room where x is from 0 to 4, and y from 0 to 3."""
    angles = yaw - math.pi + 2 * math.pi * np.arange(beams) / beams + 1e-9
    cos, sin = np.cos(angles), np.sin(angles)
    return np.minimum((4 * (cos > 0) - x) / cos, (3 * (sin > 0) - y) / sin)


def drive(version):
    """A robot that drives across that room for two seconds, at 90% of the commanded speed."""
    bag = Recorder(version)
    bag.transform(0, "base", "laser", (0.1, 0, 0.2), quaternion(), "/tf_static")
    x = 1.0
    for k in range(41):
        time, speed = k / 20, 0.3 + 0.2 * math.sin(k / 3)
        bag.transform(time, "map", "base", (x, 1.5, 0), quaternion())
        bag.odometry(time, x)
        bag.add("/cmd_vel", time, bag.twist(speed))
        if k % 10 == 0:
            bag.scan(time, room(x + 0.1, 1.5, 0))
        x += 0.9 * speed / 20
    return bag
