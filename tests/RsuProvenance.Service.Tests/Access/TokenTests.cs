using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Access;

public class TokenTests
{
    [Theory]
    [InlineData("""{"name": "Radio", "role": "ingest"}""", "rsu is required")]
    [InlineData("""{"name": "Desk", "role": "viewer", "rsu": 1}""", "rsu must be left out")]
    [InlineData("""{"name": "Root", "role": "admin"}""", "one of operator, viewer, ingest, enrol")]
    public async Task A_token_needs_a_role_and_the_scope_that_goes_with_it(string request, string expected) =>
        Assert.Contains(expected, (await (await TestService.SharedAsync()).Operator.PostAsync("/v1/tokens", request))
            .ExpectRefusal(400, "invalid-request"));

    [Fact]
    public async Task A_token_revoked_while_its_body_trickles_in_changes_nothing()
    {
        var service = await TestService.SharedAsync();
        var issued =
            (await service.Operator.PostAsync("/v1/tokens", new { name = "Slow", role = "operator" })).Expect(201);
        var body = new System.IO.Pipelines.Pipe();
        var sending = service.As($"{issued["token"]}")
            .PostAsync("/v1/tokens", new StreamContent(body.Reader.AsStream()));
        await body.Writer.WriteAsync(System.Text.Encoding.ASCII.GetBytes(new string(' ', 60_000)));
        await Task.Delay(TimeSpan.FromSeconds(1.5));

        (await service.Operator.DeleteAsync($"/v1/tokens/{issued["id"]}")).Expect(204);
        await body.Writer.WriteAsync("""{"name": "Heir", "role": "operator"}"""u8.ToArray());
        await body.Writer.CompleteAsync();

        (await sending).ExpectRefusal(401, "unauthorized");
    }

    [Fact]
    public async Task A_revoked_token_leaves_the_list()
    {
        var api = (await TestService.SharedAsync()).Operator;
        var id = (string?)(await api.PostAsync("/v1/tokens", new { name = "Short-lived", role = "viewer" }))
            .Expect(201)["id"];
        Assert.Contains(await api.ListAsync("/v1/tokens?limit=2"), token => (string?)token["id"] == id);

        (await api.DeleteAsync($"/v1/tokens/{id}")).Expect(204);

        Assert.DoesNotContain(await api.ListAsync("/v1/tokens"), token => (string?)token["id"] == id);
        (await api.DeleteAsync($"/v1/tokens/{id}")).ExpectRefusal(404, "not-found");
    }

    [Fact]
    public async Task A_new_setting_retires_the_first_operator_token_and_no_restart_revives_a_revoked_one()
    {
        await using var before = await TestService.StartAsync();
        var issued = await before.IssueTokenAsync("operator");
        await using var rotated = await before.StartReplicaAsync(("Rsu:OperatorToken", "the-second-operator-token"));

        (await rotated.As(before.OperatorToken).GetAsync("/v1/me")).ExpectRefusal(401, "unauthorized");
        var id = (await rotated.Operator.GetAsync("/v1/me")).Expect(200)["id"];
        (await rotated.As(issued).DeleteAsync($"/v1/tokens/{id}")).Expect(204);

        await using var restarted = await rotated.StartReplicaAsync();
        (await restarted.Operator.GetAsync("/v1/me")).ExpectRefusal(401, "unauthorized");
    }
}
