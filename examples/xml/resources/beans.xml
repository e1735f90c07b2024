<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:property-placeholder location="classpath:library.properties"/>
  <context:component-scan base-package="library.loans"/>

  <bean id="mailer" class="library.mail.Mailer" init-method="connect" destroy-method="disconnect">
    <constructor-arg name="host" value="${mail.host}"/>
    <property name="port" value="${mail.port:587}"/>
    <property name="copyTo">
      <list>
        <value>desk@example.com</value>
      </list>
    </property>
  </bean>

  <bean id="audit" class="library.Audit"/>

  <aop:config>
    <aop:advisor advice-ref="audit" pointcut="execution(* library.loans.LoanDesk.*(..))"/>
  </aop:config>
</beans>
