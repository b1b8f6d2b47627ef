"""The network editor. The changes themselves, in `taxiways` and `runways`, are free of Qt."""
