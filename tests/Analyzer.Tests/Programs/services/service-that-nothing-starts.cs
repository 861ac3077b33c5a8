// AddSingleton starts nothing.
using System.Threading.Channels;

var builder = WebApplication.CreateBuilder();
builder.Services.AddSingleton<Mailer>();
var app = builder.Build();
app.MapPost("/", (Mailer mailer) => mailer.Post());
app.Run();

sealed class Mailer : BackgroundService
{
    private readonly Channel<int> _mail = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
    public void Post() => _mail.Writer.TryWrite(1);
    protected override async Task ExecuteAsync(CancellationToken stop) => await _mail.Reader.ReadAsync(stop);
}
