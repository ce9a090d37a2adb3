#!/usr/bin/env python3
"""Gives the tests a layer's floats, which GIMP 3's Script-Fu would round to bytes."""
import struct
import sys

import gi

gi.require_version("Gimp", "3.0")
gi.require_version("Gegl", "0.4")
from gi.repository import Gegl, Gimp, GObject


def run(procedure, config, _data):
    buffer = config.get_property("layer").get_buffer()
    numbers = [int(word) for word in config.get_property("places").split()]
    found = []
    for x, y, channel in zip(numbers[::3], numbers[1::3], numbers[2::3]):
        stored = buffer.get(Gegl.Rectangle.new(x, y, 1, 1), 1, None, Gegl.AbyssPolicy.NONE)
        found.append("%.9f" % struct.unpack_from("f", bytes(stored), 4 * channel))
    values = procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)
    values.remove(1)
    values.insert(1, GObject.Value(GObject.TYPE_STRING, "(%s)" % " ".join(found)))
    return values


class ReadPixels(Gimp.PlugIn):
    def do_set_i18n(self, _name):
        return False

    def do_query_procedures(self):
        return ["test-read-pixels"]

    def do_create_procedure(self, name):
        procedure = Gimp.Procedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, None)
        flags = GObject.ParamFlags.READWRITE
        procedure.add_drawable_argument("layer", "Layer", "Of 32-bit floats", False, flags)
        procedure.add_string_argument("places", "Places", "X Y CHANNEL...", "", flags)
        procedure.add_string_return_value("values", "Values", "As a Scheme list", "", flags)
        return procedure


Gimp.main(ReadPixels.__gtype__, sys.argv)
