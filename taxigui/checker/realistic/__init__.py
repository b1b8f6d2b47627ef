"""The rules that differ in the realistic profile. They are tested on the motion that is shown."""
