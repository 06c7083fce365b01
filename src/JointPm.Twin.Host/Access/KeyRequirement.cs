using JointPm.Planning.Documents;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;

namespace JointPm.Twin.Host.Access;

/// <summary>
/// The one rule of access. A read needs the role read and anything else admin, and a key that is for one fleet opens
/// only that fleet's routes. A twin with no keys lets everyone in.
/// </summary>
/// <param name="AlsoAdmits">
/// Keys that the rule would refuse. The key's fleet is still checked, if the route names one.
/// </param>
internal sealed record KeyRequirement(Func<ApiKey, HttpContext, bool>? AlsoAdmits = null) : IAuthorizationRequirement
{
    /// <summary>Set where it also admits every key with this role.</summary>
    public Role? AlsoRole { get; init; }

    public Role RoleFor(string method) => AlsoRole ?? UsualRole(method);

    /// <summary>Null if the key will do.</summary>
    public string? Objection(ApiKey key, HttpContext context)
    {
        var isExcepted = AlsoAdmits?.Invoke(key, context) is true;
        var isWithinFleet = context.GetRouteValue("fleet") is string fleet ? fleet == key.Fleet : isExcepted;
        if (key.Fleet is not null && !isWithinFleet)
        {
            return $"the key is only for the fleet '{key.Fleet}'; use one made without --fleet";
        }

        var method = context.Request.Method;
        return isExcepted || key.Has(UsualRole(method))
            ? null
            : $"the key's role ({key.RolesInWords()}) does not allow this; "
                + $"use a key with the role {JsonFormat.NameOf(RoleFor(method))}";
    }

    private static Role UsualRole(string method) => KeyAccess.IsRead(method) ? Role.Read : Role.Admin;
}

internal sealed class KeyAuthorization(KeyRing ring) : AuthorizationHandler<KeyRequirement, HttpContext>
{
    protected override Task HandleRequirementAsync(
        AuthorizationHandlerContext context,
        KeyRequirement requirement,
        HttpContext resource
    )
    {
        var key = resource.Key();
        if (key is not null && requirement.Objection(key, resource) is { } objection)
        {
            context.Fail(new AuthorizationFailureReason(this, objection));
        }
        else if (key is not null || !ring.IsGuarding)
        {
            context.Succeed(requirement);
        }

        return Task.CompletedTask;
    }
}

/// <summary>Answers a refusal as any other problem is answered, with its cause and its fix.</summary>
internal sealed class KeyRefusals : IAuthorizationMiddlewareResultHandler
{
    public Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult
    ) =>
        authorizeResult switch
        {
            { Succeeded: true } => next(context),
            { Forbidden: true, AuthorizationFailure: { } failure } => throw new BadHttpRequestException(
                failure.FailureReasons.First().Message,
                StatusCodes.Status403Forbidden
            ),
            _ => throw new BadHttpRequestException(
                "this twin needs a key, and the request has none that is valid; "
                    + "send one as 'Authorization: Bearer KEY', or give a command --key. jointpm keys create makes one",
                StatusCodes.Status401Unauthorized
            ),
        };
}
