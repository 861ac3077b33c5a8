using System.Threading.Channels;
using System.ComponentModel.DataAnnotations;
Console.WriteLine(Texts.Missing); var form = new Form(); Validator.TryValidateObject(form, new ValidationContext(form), [], true);
sealed class Form { [Required(ErrorMessageResourceType = typeof(Texts), ErrorMessageResourceName = "Missing")] public string Name { get; set; } } static class Texts { internal static string Missing { get { Bus.Jobs.Writer.TryWrite(1); return "x"; } } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
}
