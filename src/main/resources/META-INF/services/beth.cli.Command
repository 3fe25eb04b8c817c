beth.lab.BenchCommand
beth.lab.GrowCommand
beth.lab.SoakCommand
