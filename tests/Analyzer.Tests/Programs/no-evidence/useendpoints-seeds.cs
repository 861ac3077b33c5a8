using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
var ch = Channel.CreateUnbounded<int>(); app.UseRouting(); app.UseEndpoints(e => { ch.Writer.TryWrite(1); e.MapGet("/go", () => 1); }); ch.Writer.TryWrite(2); // expect: senders=single|unknown receivers=none|single|unknown
