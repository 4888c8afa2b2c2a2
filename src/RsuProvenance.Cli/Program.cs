using System.CommandLine;

var root = new RootCommand("Recovers who carried each packet to a road side unit, and from where.");
return await root.Parse(args).InvokeAsync();
