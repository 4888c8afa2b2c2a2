using System.CommandLine;
using RsuProvenance.Cli.Client;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli.Operator;

internal static class TokensCommand
{
    private enum Role { Operator, Viewer, Ingest, Enrol }

    public static Command Create() => new("tokens", "Issue, list and revoke tokens.") { Issue(), List(), Revoke() };

    private static Command Issue()
    {
        var name = new Option<string>("--name") { Description = "What or whom it is for.", Required = true };
        var role = Flags.Choice<Role>("--role", "What it may do.");
        role.Required = true;
        var rsu = Flags.Rsu("The one RSU that an ingest or enrol token is for.", required: false);
        return new Command("issue", "Make a token and print it. It is never shown again.") { name, role, rsu }
            .Requesting(
                (parsed, client, ct) => client.CreateAsync(
                    "v1/tokens",
                    new { Name = parsed.GetValue(name), Role = parsed.GetValue(role), Rsu = parsed.GetValue(rsu) },
                    "'rsu tokens list' shows whether a token was made; revoke it if so.",
                    ct),
                issued =>
                {
                    Output.Say($"Issued token {issued.Text("id")}. Keep it now: it is not shown again.");
                    ServiceCommand.Print(issued.Text("token")!);
                })
            .WithExamples(
                "rsu tokens issue --name \"A 10 radio\" --role ingest --rsu 1",
                "rsu tokens issue --name dashboard --role viewer");
    }

    private static Command List() => new Command("list", "List the tokens, without their secrets.")
        .Listing(
            _ => "v1/tokens",
            usualLimit: 1000,
            new("Id", "id"),
            new("Role", "role"),
            new("RSU", "rsu"),
            Column.Time("Issued", "issuedAt"),
            new("Name", "name"))
        .WithExamples("rsu tokens list");

    private static Command Revoke()
    {
        var id = new Argument<string>("id") { Description = "The token's id, from 'rsu tokens list'; not the token." };
        // A secret typed here by mistake must reach neither a URL nor a message.
        id.Validators.Add(result =>
        {
            if (result.Tokens is not [{ Value: var text }] || text is "" || !text.All(char.IsAsciiDigit))
                result.AddError("A token's id is the number that 'rsu tokens list' shows.");
        });
        return new Command("revoke", "Stop a token from working.") { id }
            .Deleting(
                parsed => $"v1/tokens/{parsed.GetValue(id)}", parsed => $"Token {parsed.GetValue(id)} is revoked.")
            .WithExamples("rsu tokens revoke 3");
    }
}
