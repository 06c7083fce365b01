using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Interfaces;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>Turns every failure into RFC 9457 problem details.</summary>
internal static class Problems
{
    private const string RetryAfterSeconds = "2";

    public static IServiceCollection AddProblems(this IServiceCollection services) =>
        services.AddProblemDetails().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);

    public static void UseProblems(this WebApplication app)
    {
        app.UseExceptionHandler(
            new ExceptionHandlerOptions
            {
                AllowStatusCode404Response = true,
                SuppressDiagnosticsCallback = context => IsExpected(context.Exception),
                ExceptionHandler = context =>
                    Write(context, context.Features.GetRequiredFeature<IExceptionHandlerFeature>().Error),
            }
        );
        app.UseStatusCodePages(pages =>
            Write(
                pages.HttpContext,
                new ProblemDetails
                {
                    Status = pages.HttpContext.Response.StatusCode,
                    Detail = $"{pages.HttpContext.Request.Method} is not a route here; /openapi/v1.json lists them",
                }
            )
        );
    }

    public static bool IsExpected(Exception error) => StatusOf(error) != StatusCodes.Status500InternalServerError;

    public static ProblemDetails Of(Exception error)
    {
        var problem = new ProblemDetails { Status = StatusOf(error), Detail = DetailOf(error) };
        if (error is InvalidInputException refusal)
        {
            problem.Extensions["errors"] = refusal.Problems;
        }

        return problem;
    }

    private static int StatusOf(Exception error) =>
        error switch
        {
            InvalidInputException => StatusCodes.Status400BadRequest,
            BadHttpRequestException bad => bad.StatusCode,
            TooLargeException => StatusCodes.Status413PayloadTooLarge,
            NotFoundException => StatusCodes.Status404NotFound,
            ConflictException => StatusCodes.Status409Conflict,
            OverloadedException => StatusCodes.Status429TooManyRequests,
            _ when error is IOException || Outages.Explains(error) => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };

    private static string DetailOf(Exception error) =>
        StatusOf(error) switch
        {
            StatusCodes.Status500InternalServerError =>
                "the twin failed in a way that it did not expect; its log has the cause",
            StatusCodes.Status503ServiceUnavailable when error is not (StorageUnavailableException or IOException) =>
                "a silo is stopping or does not answer; send the request again shortly",
            _ => error.Message,
        };

    private static Task Write(HttpContext context, Exception error)
    {
        var problem = Of(error);
        var headers = context.Response.Headers;
        headers.RetryAfter = problem.Status
            is StatusCodes.Status429TooManyRequests
                or StatusCodes.Status503ServiceUnavailable
            ? RetryAfterSeconds
            : null;
        headers.WWWAuthenticate = problem.Status is StatusCodes.Status401Unauthorized ? "Bearer" : null;
        headers.AcceptEncoding =
            problem.Status is StatusCodes.Status415UnsupportedMediaType ? ContentCodings.Accepted : null;
        return Write(context, problem);
    }

    /// <summary>Written whatever the client says it accepts, for a problem in JSON beats an empty answer.</summary>
    private static Task Write(HttpContext context, ProblemDetails problem) =>
        TypedResults.Problem(problem).ExecuteAsync(context);
}
