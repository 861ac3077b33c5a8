using Verify = Topology.CodeFixes.Tests.Support.Verify<Topology.CodeFixes.SpecialiseChanFix>;

namespace Topology.CodeFixes.Tests;

/// <summary>The spellings of a <c>Chan</c> factory.</summary>
public sealed class RenameTests
{
    [Fact]
    public Task Only_the_name_changes_however_the_call_is_spelled() => Verify.FixAsync(
        """
        using Topology;
        using static Topology.Chan;
        using Pipes = Topology.Chan;

        var imported = {|TOPO001:Create<int>()|};
        var aliased = {|TOPO001:Pipes.CreateFanIn<int>(capacity: 4)|};
        var qualified = {|TOPO001:global::Topology.Chan.@Create<int>()|};
        var chosen = args.Length > 0 ? {|TOPO001:Chan.Create<int>()|} : {|TOPO001:Chan.CreateFanOut<int>(1)|};
        var nested = {|TOPO001:Chan.Create<int>(Use({|TOPO001:Chan.Create<int>()|}.AsChannel()))|};
        var commented = {|TOPO001:Chan // why
            . /* here */ Create< int >( 8 /* enough */ )|}; // done
        Use(imported.AsChannel()); Use(aliased.AsChannel()); Use(qualified.AsChannel());
        Use(chosen.AsChannel()); Use(nested.AsChannel()); Use(commented.AsChannel());
        """,
        """
        using Topology;
        using static Topology.Chan;
        using Pipes = Topology.Chan;

        var imported = CreateOneShotToOne<int>();
        var aliased = Pipes.CreateOneShotToOne<int>(capacity: 4);
        var qualified = global::Topology.Chan.CreateOneShotToOne<int>();
        var chosen = args.Length > 0 ? Chan.CreateOneShotToOne<int>() : Chan.CreateOneShotToOne<int>(1);
        var nested = Chan.CreateOneShotToOne<int>(Use(Chan.CreateOneShotToOne<int>().AsChannel()));
        var commented = Chan // why
            . /* here */ CreateOneShotToOne< int >( 8 /* enough */ ); // done
        Use(imported.AsChannel()); Use(aliased.AsChannel()); Use(qualified.AsChannel());
        Use(chosen.AsChannel()); Use(nested.AsChannel()); Use(commented.AsChannel());
        """);

    [Fact]
    public Task A_name_that_the_user_has_taken_is_qualified() => Verify.FixAsync(
        """
        using static Topology.Chan;

        Use({|TOPO001:Create<int>()|}.AsChannel());

        static T? CreateOneShotToOne<T>() => default;
        """,
        """
        using Topology;
        using static Topology.Chan;

        Use(Chan.CreateOneShotToOne<int>().AsChannel());

        static T? CreateOneShotToOne<T>() => default;
        """);

    [Fact]
    public Task A_users_own_Chan_is_left_alone() => Verify.NoFixAsync("""
        Use(Chan.Create<int>());

        static class Chan
        {
            public static System.Threading.Channels.Channel<T> Create<T>() => null!;
        }
        """);
}
