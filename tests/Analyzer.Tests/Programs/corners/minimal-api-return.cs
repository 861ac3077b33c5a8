using Topology;

var app = Microsoft.AspNetCore.Builder.WebApplication.Create();
var f = new Feed();
Microsoft.AspNetCore.Builder.EndpointRouteBuilderExtensions.MapGet(app, "/", () => f);
app.Run();
class Feed
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none|unknown receivers=single|many|unknown
    public int Next => c.Receive();
}
