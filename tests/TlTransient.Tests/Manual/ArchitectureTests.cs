using System.Reflection;
using System.Runtime.CompilerServices;
using TlTransient.Solver;

namespace TlTransient.Tests.Manual;

public class ArchitectureTests
{
    [Fact]
    public void Only_Analysis_sees_inside_the_solver() => Assert.Equal(
        ["TlTransient.Analysis", "TlTransient.Benchmarks", "TlTransient.Tests"],
        typeof(Trace).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(grant => grant.AssemblyName).Order());
}
