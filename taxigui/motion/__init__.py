"""This package models how one aircraft moves in the realistic profile, whatever the traffic.

`ground` says how long each move takes, `course` joins the moves of a route, and `trajectory` turns a plan's
rows into motion. Points are complex numbers, east + north·j, and angles are radians anticlockwise from east.
"""
