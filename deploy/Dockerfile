# From the repository's root: docker build --file deploy/Dockerfile --tag jointpm .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json README.md ./
COPY src src
RUN dotnet publish src/JointPm.Twin.Host --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install --directory --owner 1654 --group 1654 /data
USER 1654:1654
WORKDIR /data

# That address is beyond loopback, so serve starts only once there is a key.
ENV Urls=http://0.0.0.0:5080 Twin__Data=/data ASPNETCORE_HTTP_PORTS=""
EXPOSE 5080

# The image has no curl.
HEALTHCHECK --interval=10s --start-period=30s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/5080 && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && grep --quiet '^HTTP/1.1 200' <&3"]
ENTRYPOINT ["/app/jointpm"]
CMD ["serve"]
