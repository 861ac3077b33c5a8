// The mediator's package is missing. Its handler runs for each request, since an endpoint makes its message.
using System.Threading.Channels;

var app = WebApplication.CreateBuilder().Build();
app.MapPost("/users", Users.Register);
app.Run();

sealed record RegisterUser(string Name);

static class Users
{
    internal static Task Register(string name, IMediator mediator) => mediator.Send(new RegisterUser(name));
}

sealed class RegisterUserHandler : IRequestHandler<RegisterUser>
{
    private static readonly Channel<string> Greetings = Channel.CreateUnbounded<string>(); // expect: senders=many receivers=none
    public async Task Handle(RegisterUser message, CancellationToken stop) => await Greetings.Writer.WriteAsync(message.Name, stop);
}
